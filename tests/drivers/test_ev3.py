"""ev3.py, on fake_brick.py."""

import sys
import time

from support import TESTS, Driver, DriverTest

BRICK = sys.executable, TESTS / "fake_brick.py"


class Ev3Test(DriverTest):
    def ev3(self, *options: str) -> Driver:
        driver = self.start(*BRICK, *options)
        features = ["heartbeat", "partial", "odometry"]
        self.assertEqual(driver.hello(), {"ok": True, "features": features})
        return driver

    def test_a_program_runs(self) -> None:
        program = self.file("a.2fs", "START Turn(30); Move(50); print Read(0); print Read(5); END")
        result = self.run_program(program, *BRICK, "--nose", "60")
        self.assertEqual(result["output"], "485.0\n30.0\n", result)

    def test_odometry_counts_from_the_place_given(self) -> None:
        driver = self.ev3("--speed", "400")
        self.assert_pose(driver.ask("move", mm=100), 1000, 900, 0, delta=1)
        driver.ask("place", pose={"at": [200, 300], "heading": 180})
        self.assert_pose(driver.ask("turn", degrees=-90), 200, 300, 90, delta=1)
        self.assert_pose(driver.ask("move", mm=-100), 100, 300, 90, delta=1)

    def test_small_turns_add_up(self) -> None:
        for options in (), ("--no-encoders",):
            driver = self.ev3(*options)
            for _ in range(30):
                reply = driver.ask("turn", degrees=1)
            self.assert_pose(reply, 1000, 1000, 30, delta=0.25)
            for _ in range(10):
                reply = driver.ask("turn", degrees=-1)
            self.assert_pose(reply, 1000, 1000, 20, delta=0.25)

    def test_small_moves_add_up_even_between_turns(self) -> None:
        driver = self.ev3()
        # One count of a motor is 0.49 mm.
        for _ in range(10):
            driver.ask("move", mm=0.2)
            driver.ask("turn", degrees=1)
            reply = driver.ask("turn", degrees=-1)
        self.assert_pose(reply, 1000, 998, 0, delta=0.25)
        for _ in range(10):
            reply = driver.ask("move", mm=-0.7)
        self.assert_pose(reply, 1000, 1005, 0, delta=0.25)

    def test_place_forgets_the_remainder(self) -> None:
        driver = self.ev3()
        driver.ask("move", mm=0.2)
        driver.ask("place", pose={"at": [200, 300], "heading": 0})
        self.assert_pose(driver.ask("move", mm=0.2), 200, 300, 0, delta=0)

    def test_a_stopped_turn_can_be_finished(self) -> None:
        driver = self.ev3()
        driver.ask("turn", degrees=3)
        turn = driver.send("turn", degrees=-180)
        time.sleep(0.2)
        driver.send("stop")
        left = driver.reply(turn).get("left", 0)
        self.assert_pose(driver.ask("turn", degrees=-left), 1000, 1000, -177, delta=0.25)

    def test_silence_halts_the_motors_and_the_encoders_say_what_is_left(self) -> None:
        driver = self.ev3()
        reply = driver.reply(driver.send("move", mm=-50000))
        y = 1000 + 50000 - reply["left"]
        self.assertGreater(y, 1000)
        self.assert_pose(reply, 1000, y, 0, delta=1)
        self.assertEqual(driver.ask("read", sensor=7)["pose"], reply["pose"])

    def test_a_stall_is_a_failure(self) -> None:
        # 900 counts are 440 mm.
        driver = self.start("env", "STUCK_AT=900", *BRICK, "--speed", "400")
        driver.hello()
        reply = driver.ask("move", mm=600)
        self.assertEqual(reply["error"], "a wheel is stuck")
        self.assertAlmostEqual(reply["left"], 160, delta=1)

    def test_missing_parts_are_named(self) -> None:
        self.assertIn("outA", self.start(*BRICK, "--left", "A").hello()["error"])
        reply = self.ev3("--ultrasonic", "1").ask("read", sensor=0)
        self.assertEqual(reply["error"], "there is no ultrasonic sensor on port 1")

    def test_an_impossible_option_is_refused_at_hello(self) -> None:
        for options, reason in [
            ("--speed 600", "--speed must be from 1 to 513 mm a second, with wheels of 56 mm"),
            ("--speed 0.1", "--speed must be from 1 to 513"),
            ("--speed nan", "--speed must be from 1 to 513"),
            ("--wheel 5.6", "--speed must be from 1 to 51 mm a second, with wheels of 5.6 mm"),
            ("--wheel 0", "--wheel must be a number above 0"),
            ("--axle inf", "--axle must be a number above 0"),
            ("--nose nan", "--nose must be a number"),
            ("--left C", "the two motors need different ports"),
        ]:
            with self.subTest(options):
                self.assertIn(reason, self.start(*BRICK, *options.split()).hello()["error"])

    def test_the_lowest_and_the_highest_speed_both_work(self) -> None:
        for speed in "1", "513":
            self.assert_pose(self.ev3("--speed", speed).ask("move", mm=1), 1000, 999, 0, delta=0.25)
