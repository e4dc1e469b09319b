"""mavlink_drone.py, against fake_drone.py."""

import math
import sys

from fake_drone import FakeDrone
from support import DRIVERS, SAMPLES, Driver, DriverTest


class MavlinkTest(DriverTest):
    def setUp(self) -> None:
        self.drone = FakeDrone()
        self.addCleanup(self.drone.fall_silent)
        self.command = sys.executable, DRIVERS / "mavlink_drone.py", "--link", self.drone.link

    def connected(self) -> Driver:
        driver = self.start(*self.command)
        self.assertTrue(driver.hello("drone")["ok"])
        return driver

    def test_each_reading_is_in_the_units_of_the_world(self) -> None:
        source = """begin
            print(get_altitude(), " ", get_inclination(), " ", get_temperature());
            print(get_acceleration(), " ", connect_base(), " ", get_timestamp() > 1600000000);
        end"""
        result = self.run_program(self.file("a.cloud", source), *self.command)
        self.assertEqual(result["output"], "120 -15 -4\n3 True True\n", result)

    def test_the_frost_sample_runs(self) -> None:
        result = self.run_program(SAMPLES / "cloud/frost.cloud", *self.command)
        self.assertEqual((result["status"], result["output"]), ("finished", "ICE at 120 m\n"))

    def test_there_is_no_camera(self) -> None:
        result = self.run_program(SAMPLES / "cloud/survey.cloud", *self.command)
        self.assertIn("cannot use a camera", result["message"])

    def test_a_queue_of_old_readings_is_passed_over(self) -> None:
        driver = self.connected()
        self.drone.flood_then_climb(150)
        self.assertEqual(driver.ask("read", sensor="altitude")["value"], 150)

    def test_a_drone_that_fell_silent_gives_no_reading(self) -> None:
        driver = self.connected()
        self.drone.flood_then_climb(150)
        self.drone.fall_silent()
        reply = driver.ask("read", sensor="altitude")
        self.assertEqual((reply["ok"], reply["retry"]), (False, True))
        self.assertIs(driver.ask("connect")["value"], False)

    def test_an_unknown_value_is_a_failure(self) -> None:
        self.drone.pitch = math.nan
        reply = self.connected().ask("read", sensor="inclination")
        self.assertIn("does not know its inclination", reply["error"])

    def test_hello_fails_if_there_is_no_drone(self) -> None:
        self.drone.fall_silent()
        driver = self.start(*self.command, "--wait", "0.2")
        self.assertIn("no drone was heard", driver.hello("drone")["error"])
