"""A driver that logs what its motors do. Its arguments are its features."""

import math
import os
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from protocol import ArenaRobot, Failure, Pose, Retry, log, serve
from scripted_moves import BUMP, CRASH, DEAF, ENDLESS, EXIT, SLOW


class ScriptedRobot(ArenaRobot):
    def __init__(self) -> None:
        self.here = Pose(1000, 1000, 0)
        self.is_warm = False

    def features(self) -> Sequence[str]:
        return sys.argv[1:]

    def halt(self) -> None:
        log("halted")

    def pose(self) -> Pose | None:
        return self.here if "odometry" in self.features() else None

    def place(self, pose: Pose) -> None:
        self.here = pose

    def move(self, mm: float, stop: threading.Event) -> float:
        log("moving")
        if abs(mm) == ENDLESS:
            stop.wait()
            # The robot rolls on for a moment after the motors are cut.
            time.sleep(0.05)
            self.here = self.here._replace(y=self.here.y - math.copysign(ENDLESS - 616, mm))
            return math.copysign(616, mm)
        if mm == BUMP:
            raise Failure("the bumper is pressed", left=80)
        if mm == CRASH:
            raise OSError("the cable is out")
        if mm == EXIT:
            sys.exit(1)
        if mm == DEAF:
            threading.Event().wait()
        if mm == SLOW:
            stop.wait(2.5)
        return mm if stop.is_set() else 0

    def read(self, sensor: int) -> float:
        if sensor == 1 and not self.is_warm:
            self.is_warm = True
            raise Retry("the sensor is warming up")
        if sensor == 2:
            print("noise from Python")
            os.write(1, b"noise from C\n")
        return math.nan if sensor == 3 else 7

    def send(self, to: int, text: str) -> None:
        """Keeps the worker busy until the test closes the named pipe `text`."""
        Path(text).read_bytes()


if __name__ == "__main__":
    serve("arena", ScriptedRobot)
