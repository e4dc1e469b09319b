"""template.py, as it stands."""

import sys

from support import DRIVERS, DriverTest

TEMPLATE = sys.executable, DRIVERS / "template.py"


class TemplateTest(DriverTest):
    def test_it_is_a_robot_in_an_empty_room(self) -> None:
        source = "START Move(100); Turn(90); print Read(0); print Read(1); Move(5000); END"
        result = self.run_program(self.file("a.2fs", source), *TEMPLATE)
        self.assertEqual(result["output"], "1000.0\n900.0\n")
        self.assertIn("wall in the way", result["message"])

    def test_it_invents_no_sensor(self) -> None:
        result = self.run_program(self.file("a.2fs", "START print Read(12); END"), *TEMPLATE)
        self.assertIn("no sensor 12", result["message"])
