"""protocol.py, over pipes."""

import ast
import os
import signal
import sys
from pathlib import Path

from scripted_moves import BUMP, CRASH, DEAF, ENDLESS, EXIT, SLOW
from support import DRIVERS, PATIENCE, TESTS, Driver, DriverTest, Message

OK = {"ok": True}


class ProtocolTest(DriverTest):
    def robot(self, *features: str) -> Driver:
        driver = self.start(sys.executable, TESTS / "scripted_robot.py", *features)
        self.assertEqual(driver.hello(), {"ok": True, "features": list(features)})
        return driver

    def placed_robot(self) -> Driver:
        driver = self.robot("partial", "odometry")
        driver.ask("place", pose={"at": [500, 900], "heading": 0})
        return driver

    def begin(self, driver: Driver, mm: int) -> int:
        move = driver.send("move", mm=mm)
        driver.await_log("moving")
        return move

    def gate(self) -> Path:
        gate = self.file("gate", "")
        gate.unlink()
        os.mkfifo(gate)
        return gate

    def stop_before_the_start(self, driver: Driver, op: str, **keys: object) -> Message:
        gate = self.gate()
        driver.send("send", to=0, text=str(gate))
        request = driver.send(op, **keys)
        self.assertEqual(driver.ask("stop"), OK)
        gate.write_bytes(b"")
        return driver.reply(request)

    def test_hello_comes_first_and_must_fit(self) -> None:
        driver = self.start(sys.executable, TESTS / "scripted_robot.py")
        self.assertIn("for the arena", driver.hello("drone")["error"])
        self.assertIn("protocol 1", driver.ask("hello", protocol=2, world="arena")["error"])
        self.assertEqual(driver.ask("move", mm=1)["error"], "hello must come first")

    def test_a_stop_in_mid_move_gives_what_is_left_without_sign(self) -> None:
        driver = self.robot("partial")
        move = self.begin(driver, -ENDLESS)
        self.assertEqual(driver.ask("stop"), OK)
        self.assertEqual(driver.reply(move), {"ok": True, "left": 616})

    def test_a_stop_says_where_the_robot_is(self) -> None:
        self.assert_pose(self.placed_robot().ask("stop"), 500, 900, 0, delta=0)

    def test_a_stop_and_its_move_both_say_where_the_robot_came_to_rest(self) -> None:
        driver = self.placed_robot()
        move = self.begin(driver, ENDLESS)
        pose = {"at": [500, 516], "heading": 0}
        self.assertEqual(driver.ask("stop"), {"ok": True, "pose": pose})
        self.assertEqual(driver.reply(move), {"ok": True, "left": 616, "pose": pose})

    def test_a_stop_gives_no_pose_before_the_robot_is_placed(self) -> None:
        self.assertEqual(self.robot("odometry").ask("stop"), OK)

    def test_a_stop_is_answered_once_and_without_a_pose_if_an_action_is_slow(self) -> None:
        driver, gate = self.placed_robot(), self.gate()
        send = driver.send("send", to=0, text=str(gate))
        self.assertEqual(driver.ask("stop"), OK)
        gate.write_bytes(b"")
        driver.ask("read", sensor=0)
        self.assertEqual(list(driver.replies), [send])

    def test_the_last_stop_is_answered_even_if_the_action_is_stuck(self) -> None:
        driver = self.placed_robot()
        self.begin(driver, DEAF)
        stop = driver.send("stop")
        driver.stdin.close()
        self.assertEqual(driver.reply(stop), OK)

    def test_without_partial_an_unfinished_move_is_a_failure(self) -> None:
        driver = self.robot()
        move = self.begin(driver, ENDLESS)
        driver.ask("stop")
        self.assertEqual(driver.reply(move)["error"], "it stopped 616 mm early")

    def test_a_stop_is_answered_while_an_action_ignores_it(self) -> None:
        driver = self.robot("partial")
        self.begin(driver, DEAF)
        self.assertEqual(driver.ask("stop"), OK)
        driver.await_log("halted")

    def test_a_stop_before_the_start_keeps_the_motors_still(self) -> None:
        driver = self.robot("partial")
        reply = self.stop_before_the_start(driver, "move", mm=-50)
        self.assertEqual(reply, {"ok": True, "left": 50})
        self.assertTrue(self.stop_before_the_start(driver, "grab")["retry"])
        driver.stdin.close()
        self.assertNotIn("moving\n", driver.rest_of_log())

    def test_a_stop_does_not_spoil_a_reading(self) -> None:
        self.assertEqual(self.stop_before_the_start(self.robot(), "read", sensor=0)["value"], 7)

    def test_a_stop_never_reaches_a_later_request(self) -> None:
        driver = self.robot("partial")
        for _ in range(100):
            driver.send("stop")
            self.assertEqual(driver.ask("move", mm=1), OK)

    def test_silence_halts(self) -> None:
        driver = self.robot("heartbeat", "partial")
        self.assertEqual(driver.reply(self.begin(driver, ENDLESS)), {"ok": True, "left": 616})
        driver.await_log("gone silent")
        self.assertEqual(driver.ask("move", mm=1), OK)

    def test_pings_keep_a_move_going_and_get_no_reply(self) -> None:
        driver = self.robot("heartbeat", "partial")
        self.assertEqual(driver.ask("move", mm=SLOW), OK)
        self.assertEqual(driver.replies, {})

    def test_without_heartbeat_silence_is_normal(self) -> None:
        driver = self.robot("partial")
        self.assertEqual(driver.reply(driver.send("move", mm=SLOW)), OK)

    def test_a_failure_says_what_is_left(self) -> None:
        reply = self.robot("partial").ask("move", mm=BUMP)
        self.assertEqual(reply, {"ok": False, "error": "the bumper is pressed", "left": 80})

    def test_retry(self) -> None:
        driver = self.robot()
        refusal = {"ok": False, "error": "the sensor is warming up", "retry": True}
        self.assertEqual(driver.ask("read", sensor=1), refusal)
        self.assertEqual(driver.ask("read", sensor=1)["value"], 7)

    def test_any_exception_halts(self) -> None:
        driver = self.robot()
        for mm, error in (CRASH, "OSError: the cable is out"), (EXIT, "SystemExit: 1"):
            self.assertEqual(driver.reply(self.begin(driver, mm)), {"ok": False, "error": error})
            driver.await_log("halted")

    def test_place_sets_the_pose(self) -> None:
        driver = self.robot("odometry")
        self.assert_pose(driver.ask("read", sensor=0), 1000, 1000, 0, delta=0)
        reply = driver.ask("place", pose={"at": [10, 20.5], "heading": -90})
        self.assertEqual(reply["pose"], {"at": [10, 20.5], "heading": 270})

    def test_bad_lines_are_passed_over(self) -> None:
        driver = self.robot()
        driver.write(b'\nwords\n\xff\xfe\n[1]\n{"op":"move","mm":1}\n{"id":\n')
        self.assertEqual(driver.ask("read", sensor=0)["value"], 7)
        driver.stdin.close()
        log = "".join(driver.rest_of_log())
        self.assertEqual((log.count("ignored a line"), log.count("moving")), (5, 0))

    def test_bad_requests_are_refused(self) -> None:
        driver = self.robot()
        self.assertEqual(driver.ask("fly")["error"], "this robot cannot fly")
        self.assertEqual(driver.ask("grab")["error"], "this robot has no gripper")
        self.assertIn("'mm'", driver.ask("move")["error"])
        for mm in "far", None, True, float("inf"):
            self.assertIn("not a number", driver.ask("move", mm=mm)["error"])

    def test_a_value_that_is_not_json_is_a_failure(self) -> None:
        self.assertIn("cannot be sent", self.robot().ask("read", sensor=3)["error"])

    def test_what_a_library_prints_goes_to_the_log(self) -> None:
        driver = self.robot()
        self.assertEqual(driver.ask("read", sensor=2)["value"], 7)
        driver.await_log("noise from Python")
        driver.await_log("noise from C")

    def test_the_end_of_stdin_halts_and_exits_even_if_the_action_is_stuck(self) -> None:
        driver = self.robot()
        self.begin(driver, DEAF)
        driver.stdin.close()
        driver.await_log("halted")
        self.assertEqual(driver.process.wait(PATIENCE), 0)

    def test_a_signal_halts_and_exits(self) -> None:
        for number in signal.SIGTERM, signal.SIGHUP, signal.SIGINT:
            with self.subTest(number.name):
                driver = self.robot()
                self.begin(driver, ENDLESS)
                driver.process.send_signal(number)
                driver.await_log("halted")
                self.assertEqual(driver.process.wait(PATIENCE), 0)

    def test_what_goes_on_an_ev3_is_python_3_5(self) -> None:
        for name in "protocol.py", "template.py", "ev3.py":
            ast.parse((DRIVERS / name).read_text(), name, feature_version=(3, 5))
