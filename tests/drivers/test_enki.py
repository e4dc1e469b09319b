"""thymio_enki.py, in the real Enki."""

import os
import re
import subprocess
import time

from support import DRIVERS, SAMPLES, Driver, DriverTest

# Debian builds Enki for its own Python only.
THYMIO = "/usr/bin/python3", DRIVERS / "thymio_enki.py"
# Nothing here is symmetric, so a mirrored axis shows.
ROOM = """
kind = "arena"
size = [1500, 1000]
walls = [[700, 100, 100, 300]]
robot = { at = [200, 300], heading = 90 }
"""


class EnkiTest(DriverTest):
    def thymio(self, *options: str) -> Driver:
        driver = self.start(*THYMIO, "--world", self.file("room.toml", ROOM), *options)
        self.assert_pose(driver.hello(), 200, 300, 90, delta=0.001)
        return driver

    def test_the_star_sample_meets_its_goal(self) -> None:
        star = SAMPLES / "2fsharp/star.2fs"
        world = star.with_suffix(".world.toml")
        result = self.run_program(star, *THYMIO, "--fast", "--world", world)
        self.assertEqual((result["status"], result["output"]), ("finished", "14400\n"), result)
        self.assertTrue(result["goal"], result)

    def test_a_move_in_real_time_outlasts_the_heartbeat(self) -> None:
        result = self.run_program(
            self.file("a.2fs", "START Move(300); print Read(7); END"), *THYMIO
        )
        self.assertAlmostEqual(float(result["output"]), 700, delta=1)

    def test_what_it_lacks_faults_the_program(self) -> None:
        for statement, reason in ("Grab();", "no gripper"), ("print Read(1);", "no sensor 1"):
            result = self.run_program(self.file("a.2fs", f"START {statement} END"), *THYMIO)
            self.assertIn(reason, result["message"])

    def test_the_pose_is_in_the_frame_of_the_arena(self) -> None:
        driver = self.thymio("--fast")
        self.assert_pose(driver.ask("move", mm=100), 300, 300, 90, delta=0.5)
        self.assert_pose(driver.ask("turn", degrees=450), 300, 300, 180, delta=0.5)
        self.assert_pose(driver.ask("move", mm=400), 300, 700, 180, delta=0.5)
        self.assert_pose(driver.ask("turn", degrees=-90), 300, 700, 90, delta=0.5)
        self.assert_pose(driver.ask("move", mm=-50), 250, 700, 90, delta=0.5)

    def test_infrared_measures_from_the_axle(self) -> None:
        driver = self.thymio("--fast")
        self.assertEqual(driver.ask("read", sensor=0)["value"], 220)
        driver.ask("move", mm=380)
        self.assertAlmostEqual(driver.ask("read", sensor=0)["value"], 120, delta=5)
        driver.ask("turn", degrees=180)
        self.assertAlmostEqual(driver.ask("read", sensor=3)["value"], 120, delta=5)

    def test_a_wall_ends_the_move_and_the_robot_can_back_away(self) -> None:
        driver = self.thymio("--fast")
        reply = driver.ask("move", mm=1000)
        self.assertEqual(reply["error"], "the Thymio has hit a wall")
        self.assertAlmostEqual(reply["left"], 580, delta=2)
        self.assert_pose(reply, 620, 300, 90, delta=2)
        self.assertTrue(driver.ask("move", mm=-100)["ok"])

    def test_a_stopped_move_can_be_finished(self) -> None:
        driver = self.thymio()
        move = driver.send("move", mm=400)
        time.sleep(0.3)
        driver.send("stop")
        left = driver.reply(move)["left"]
        self.assert_pose(driver.ask("move", mm=left), 600, 300, 90, delta=0.5)

    def test_silence_ends_a_turn(self) -> None:
        driver = self.thymio()
        reply = driver.reply(driver.send("turn", degrees=-36000))
        self.assertTrue(reply["ok"])
        self.assert_pose(reply, 200, 300, 90 + reply["left"], delta=1)

    def test_a_world_that_will_not_do_is_refused(self) -> None:
        for text, reason in [
            ('kind = "grid"', "not an arena"),
            ("kind =", "cannot read"),
            ('kind = "arena"\nrobot.at = [20, 500]', "does not fit"),
        ]:
            driver = self.start(*THYMIO, "--world", self.file("bad.toml", text))
            self.assertIn(reason, driver.hello()["error"])

    def test_a_key_that_it_cannot_honour_is_refused(self) -> None:
        for text, reason in [
            ("random.walls = 3", "`random`.* list the walls"),
            ("random.robot = true", "`random`.* robot's start"),
            ("sensors.0 = 50", "`sensors`.* `sensor` command"),
            ("wall = []", "unknown key `wall`"),
            ("robot.headng = 90", "unknown key `headng`"),
            ('inbox = [{ form = 2, text = "a" }]', "unknown key `form`"),
        ]:
            with self.subTest(text):
                world = self.file("bad.toml", f'kind = "arena"\n{text}')
                self.assertRegex(self.start(*THYMIO, "--world", world).hello()["error"], reason)

    def test_the_log_says_what_is_left_out(self) -> None:
        for name in "2fsharp/carry", "teams/relay":
            driver = self.start(*THYMIO, "--world", SAMPLES / f"{name}.world.toml")
            self.assertTrue(driver.hello()["ok"])
            driver.stdin.close()
            log = "".join(driver.rest_of_log())
            self.assertIn("`objects`", log)
            self.assertEqual("`robots`" in log, name == "teams/relay")

    def test_it_knows_every_key_that_robostep_knows(self) -> None:
        world = self.file("odd.toml", 'kind = "arena"\nodd = 1')
        command = os.environ["ROBOSTEP"], "run", self.file("a.2fs", "START END"), "--world", world
        refusal = subprocess.run(command, capture_output=True, text=True).stderr
        keys = set(re.findall(r"`(\w+)`", refusal)) - {"odd", "kind"}
        self.assertIn("walls", keys)
        for key in keys:
            world.write_text(f'kind = "arena"\n{key} = []')
            reply = self.start(*THYMIO, "--world", world).hello()
            self.assertNotIn("unknown key", reply.get("error", ""))
