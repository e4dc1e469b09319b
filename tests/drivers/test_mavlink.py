"""mavlink_drone.py, against fake_drone.py."""

import math
import sys
import threading
from unittest import mock

from pymavlink.dialects.v20 import common as mavlink

from fake_drone import FakeDrone, Radio, Serial, Tcp, Udp
from support import DRIVERS, PATIENCE, SAMPLES, Driver, DriverTest


class MavlinkTest(DriverTest):
    def setUp(self) -> None:
        self.fly(Udp())

    def fly(self, radio: Radio) -> None:
        self.drone = FakeDrone(radio)
        self.addCleanup(self.drone.fall_silent)
        self.command = sys.executable, DRIVERS / "mavlink_drone.py", "--link", self.drone.link

    def connected(self) -> Driver:
        driver = self.start(*self.command)
        self.assertEqual(driver.hello("drone"), {"ok": True, "features": []})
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

    def test_an_impossible_wait_is_refused_at_hello(self) -> None:
        for seconds in "0", "-1", "nan", "inf":
            reply = self.start(*self.command, "--wait", seconds).hello("drone")
            self.assertEqual(reply["error"], "--wait must be a number above 0")

    def test_every_kind_of_link_gives_readings(self) -> None:
        for radio in Udp("udpout"), Tcp(), Tcp("tcpin"), Serial():
            with self.subTest(radio.link):
                self.fly(radio)
                self.assertEqual(self.connected().ask("read", sensor="temperature")["value"], -4)

    def test_it_does_not_pass_for_a_ground_station(self) -> None:
        self.fly(Udp("udpout"))
        self.connected()
        heartbeat = self.drone.heartbeats_heard[0]
        self.assertNotEqual(heartbeat.type, mavlink.MAV_TYPE_GCS)
        self.assertNotEqual(heartbeat.get_srcSystem(), 255)

    def test_a_closed_link_fails_readings_and_leaves_the_log_quiet(self) -> None:
        for radio in Tcp(), Tcp("tcpin"), Serial():
            with self.subTest(radio.link):
                self.fly(radio)
                driver = self.connected()
                self.drone.fall_silent()
                reply = driver.ask("read", sensor="altitude")
                self.assertIn(f"the link {radio.link} has closed", reply["error"])
                self.assertFalse(driver.ask("read", sensor="altitude")["ok"])
                self.assertIs(driver.ask("connect")["value"], False)
                driver.stdin.close()
                self.assertLessEqual(len(driver.rest_of_log()), 1)

    def test_a_link_that_closes_during_a_reading_ends_the_wait(self) -> None:
        self.fly(Tcp())
        driver = self.start(*self.command, "--wait", "1000")
        driver.hello("drone")
        asked = threading.Event()
        with mock.patch.object(self.drone, "obey", lambda _: asked.set()):
            reading = driver.send("read", sensor="temperature")
            self.assertTrue(asked.wait(PATIENCE))
            self.drone.fall_silent()
        self.assertIn("has closed", driver.reply(reading)["error"])

    def test_the_next_reading_opens_a_closed_link_again(self) -> None:
        self.fly(radio := Tcp())
        driver = self.connected()
        self.drone.fall_silent()
        self.assertIn("has closed", driver.ask("read", sensor="altitude")["error"])
        self.assertIn("cannot open", driver.ask("read", sensor="altitude")["error"])
        self.fly(Tcp(port=radio.port))
        self.assertEqual(driver.ask("read", sensor="altitude")["value"], 120)

    def test_a_serial_link_without_pyserial_says_what_to_install(self) -> None:
        self.fly(Serial())
        hidden = self.file("serial.py", "raise ModuleNotFoundError('gone', name='serial')")
        driver = self.start("env", f"PYTHONPATH={hidden.parent}", *self.command)
        self.assertIn("pip install pyserial", driver.hello("drone")["error"])
