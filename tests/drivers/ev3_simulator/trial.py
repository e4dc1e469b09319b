"""Compares what ev3.py says with where ev3dev2simulator's robot is. Start it with ./run."""

import math
import os
import sys
import threading
import time
import unittest
from pathlib import Path

import pyglet

from support import DRIVERS, Driver, DriverTest

EV3 = sys.executable, DRIVERS / "ev3.py", "--no-encoders", "--nose", "80"
FRAME_SECONDS = 1 / 30


class Simulator:
    """The simulator's physics and server, without its window."""

    def __init__(self) -> None:
        # This must be set before arcade is imported.
        pyglet.options["shadow_window"] = False
        import arcade
        import ev3dev2simulator
        from ev3dev2simulator.config.config import get_world_config, load_config
        from ev3dev2simulator.connection.server_sockets import ServerSockets
        from ev3dev2simulator.state.world_simulator import WorldSimulator
        from ev3dev2simulator.state.world_state import WorldState

        # Drawing the board is the only thing that needs OpenGL.
        arcade.create_rectangles_filled_with_colors = lambda *_: None
        load_config("room.yaml", str(Path(__file__).resolve().parent))
        # It loads its pictures by relative paths.
        os.chdir(Path(ev3dev2simulator.__file__).parent)
        state = WorldState(get_world_config())
        self.world = WorldSimulator(state)
        state.setup_pymunk_shapes(1)
        state.setup_visuals(1)
        self.body = state.robots[0].body
        server = ServerSockets(self.world)
        server.daemon = True
        server.start()
        threading.Thread(target=self.animate, daemon=True).start()

    def animate(self) -> None:
        due = time.monotonic()
        while True:
            self.world.update()
            due += FRAME_SECONDS
            time.sleep(max(0, due - time.monotonic()))

    def pose(self) -> tuple[float, float, float]:
        time.sleep(0.3)
        x, y = self.body.position
        return x, 2000 - y, -math.degrees(self.body.angle) % 360


class Trial(DriverTest):
    def setUp(self) -> None:
        os.environ["ROBOSTEP"] = os.path.abspath(os.environ["ROBOSTEP"])
        self.simulator = Simulator()

    def ev3(self) -> Driver:
        driver = self.start(*EV3)
        self.assertTrue(driver.hello()["ok"])
        return driver

    def test_a_program_drives_up_to_the_rock(self) -> None:
        source = "START print Read(0); Move(100); Move(100); print Read(0); END"
        result = self.run_program(self.file("a.2fs", source), *EV3)
        print("readings:", result["output"].split())
        far, near = map(float, result["output"].split())
        self.assertAlmostEqual(far, 600, delta=20)
        self.assertAlmostEqual(near, 400, delta=20)

    def test_odometry_agrees_with_the_simulator(self) -> None:
        driver = self.ev3()
        driver.ask("turn", degrees=90)
        driver.ask("move", mm=300)
        driver.ask("turn", degrees=-45)
        reply, truth = driver.ask("move", mm=-200), self.simulator.pose()
        print("said:", reply, "truth:", truth)
        self.assert_pose(reply, *truth, delta=20)

    def test_silence_halts_it(self) -> None:
        driver = self.ev3()
        reply, truth = driver.reply(driver.send("move", mm=-800)), self.simulator.pose()
        print("said:", reply, "truth:", truth)
        self.assertAlmostEqual(reply["left"], 1800 - truth[1], delta=20)


if __name__ == "__main__":
    unittest.main(warnings="ignore")
