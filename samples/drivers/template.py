#!/usr/bin/env python3
"""An arena driver to fill in. Replace the bodies of MyRobot's methods with calls to your hardware.

    robostep samples/drivers/square.2fs --robot "python3 samples/drivers/template.py"

As it stands, it pretends to be a robot at the centre of an empty room, two metres square.
It reads no world file, so a program finds no inner walls, no objects and no messages.
Delete a method if your robot cannot do that. Keep protocol.py beside this file.
"""

import math
import threading
from typing import Optional, Sequence

from protocol import ArenaRobot, Failure, log, serve

ROOM_MM = 2000


class MyRobot(ArenaRobot):
    def __init__(self) -> None:
        self.x = self.y = ROOM_MM / 2
        self.heading = 0.0

    def features(self) -> Sequence[str]:
        """Add "partial" when your moves take time, so that a paused move can go on later."""
        return ["heartbeat"]

    def halt(self) -> None:
        """Cut the motors. It is called from another thread, even during a move."""

    def move(self, mm: float, stop: threading.Event) -> float:
        """Return the millimetres not driven, when the move is over or `stop` is set.

        Wait with `stop.wait(seconds)`, not `time.sleep`: it returns True as soon as you must stop.
        """
        if abs(mm) > self.distance(0 if mm > 0 else 180):
            raise Failure("there is a wall in the way")
        self.x += mm * math.sin(math.radians(self.heading))
        self.y -= mm * math.cos(math.radians(self.heading))
        return 0

    def turn(self, degrees: float, stop: threading.Event) -> float:
        """Return the degrees not turned."""
        self.heading = (self.heading + degrees) % 360
        return 0

    def grab(self) -> bool:
        """Return whether the gripper now holds something."""
        return False

    def release(self) -> None:
        pass

    def read(self, sensor: int) -> float:
        if sensor in range(4):
            return self.distance([0, -90, 90, 180][sensor])
        # The room has no objects and no messages, so 4, 8 and 9 are 0.
        readings = {4: 0, 5: self.heading, 6: self.x, 7: self.y, 8: 0, 9: 0}
        return readings[sensor] if sensor in readings else super().read(sensor)

    def send(self, to: int, text: str) -> None:
        log("to {}: {}".format(to, text))

    def receive(self, sender: Optional[int]) -> Optional[str]:
        """Return the oldest message from that sender, or from anyone if `sender` is None."""
        return None

    def distance(self, offset: float) -> float:
        angle = math.radians(self.heading + offset)
        axes = (self.x, math.sin(angle)), (self.y, -math.cos(angle))
        to_walls = [
            ((ROOM_MM if pace > 0 else 0) - at) / pace for at, pace in axes if abs(pace) > 1e-9
        ]
        return round(min(to_walls), 3)


if __name__ == "__main__":
    serve("arena", MyRobot)
