#!/usr/bin/python3
"""An arena driver for a Thymio in the Enki simulator. It needs Debian's python3-enki2."""

import argparse
import math
import threading
import time
import tomllib
from collections.abc import Callable, Sequence
from typing import Any

import pyenki

from protocol import ArenaRobot, Failure, Pose, log, serve

MM_PER_CM = 10
STEP_SECONDS = 0.01
TOP_SPEED = 150  # mm/s. The motors reach 166, which leaves room to steer.
HALF_AXLE = 47  # mm
GAIN = 20  # A wheel's speed in mm/s, for each millimetre that it has still to go.
CLOSE_ENOUGH = 0.005  # mm, at a wheel
# How far the infrared sensors are from the point between the wheels, in mm.
FRONT_SENSOR, REAR_SENSORS = 80, 29.5

# Every key of a world file is in one of these four groups.
USED_KEYS = {"kind", "size", "walls", "robot", "inbox"}
ROBOSTEPS_KEYS = {"step", "turn", "input", "goal", "tolerance", "master"}
LEFT_OUT_KEYS = {
    "objects": "the Thymio cannot sense, push or grab them",
    "robots": "robostep runs them, and the Thymio cannot sense or hit them",
}
REFUSED_KEYS = {
    "random": "it would not match robostep's picture. Remove it, and list the walls "
    "and the robot's start in the file",
    "sensors": "the Thymio measures for itself. Remove it, and use the debugger's `sensor` command",
}


class Simulation:
    """Enki counts in centimetres and radians, with y up. Only this class knows that."""

    def __init__(self, arena: dict[str, Any]) -> None:
        width, self.depth = arena.get("size", [2000, 2000])
        self.world = pyenki.World(width / MM_PER_CM, self.depth / MM_PER_CM)
        # Enki does not keep its objects alive, so we must.
        self.walls = [self.add_wall(*wall) for wall in arena.get("walls", [])]
        start = arena.get("robot", {})
        self.thymio = pyenki.Thymio2()
        self.thymio.pos = self.to_enki(*start.get("at", [width / 2, self.depth / 2]))
        self.thymio.angle = math.radians(90 - start.get("heading", 0))
        self.world.addObject(self.thymio)
        if self.step():
            raise Failure("the Thymio is 11 cm wide, and does not fit where it starts")

    def to_enki(self, x: float, y: float) -> tuple[float, float]:
        return x / MM_PER_CM, (self.depth - y) / MM_PER_CM

    def add_wall(self, x: float, y: float, width: float, depth: float) -> object:
        # A negative mass fixes it to the floor.
        wall = pyenki.RectangularObject(width / MM_PER_CM, depth / MM_PER_CM, 10, -1)
        wall.pos = self.to_enki(x + width / 2, y + depth / 2)
        self.world.addObject(wall)
        return wall

    def pose(self) -> Pose:
        x, y = self.thymio.pos
        return Pose(x * MM_PER_CM, self.depth - y * MM_PER_CM, 90 - math.degrees(self.thymio.angle))

    def set_wheels(self, left: float, right: float) -> None:
        self.thymio.leftSpeed, self.thymio.rightSpeed = left / MM_PER_CM, right / MM_PER_CM

    def infrared(self, index: int) -> float:
        return float(self.thymio.proximitySensorDistances[index] * MM_PER_CM)

    def step(self) -> bool:
        """Return whether it hit a wall. Enki does not say, but it pushes the robot off course."""
        thymio = self.thymio
        pace = (thymio.leftEncoder + thymio.rightEncoder) / 2 * STEP_SECONDS
        (x, y), angle = thymio.pos, thymio.angle
        self.world.step(STEP_SECONDS)
        way = angle + math.remainder(thymio.angle - angle, math.tau) / 2
        expected = x + pace * math.cos(way), y + pace * math.sin(way)
        return math.dist(expected, tuple(thymio.pos)) > abs(float(pace)) / 20 + 1e-9


class Thymio(ArenaRobot):
    """It steers by its true pose, so it drives straighter than a real Thymio can."""

    def __init__(self, arena: dict[str, Any], is_fast: bool) -> None:
        self.simulation = Simulation(arena)
        self.is_fast = is_fast
        # Enki has no radio, so the driver plays the master.
        self.inbox = [(note.get("from", 0), str(note["text"])) for note in arena.get("inbox", [])]

    def features(self) -> Sequence[str]:
        return ["heartbeat", "partial"]

    def halt(self) -> None:
        self.simulation.set_wheels(0, 0)

    def pose(self) -> Pose:
        return self.simulation.pose()

    def move(self, mm: float, stop: threading.Event) -> float:
        start = self.pose()
        east, north = math.sin(math.radians(start.heading)), math.cos(math.radians(start.heading))

        def to_go() -> float:
            now = self.pose()
            return mm - (now.x - start.x) * east + (now.y - start.y) * north

        def wheels() -> tuple[float, float]:
            forward = speed_for(to_go())
            steer = speed_for(arc(shortest(start.heading - self.pose().heading)))
            return forward + steer, forward - steer

        return self.drive(wheels, to_go, CLOSE_ENOUGH, stop)

    def turn(self, degrees: float, stop: threading.Event) -> float:
        heading = self.pose().heading

        def to_go() -> float:
            # It adds up small changes, because a turn can be more than a full circle.
            nonlocal degrees, heading
            before, heading = heading, self.pose().heading
            degrees -= shortest(heading - before)
            return degrees

        def wheels() -> tuple[float, float]:
            speed = speed_for(arc(to_go()))
            return speed, -speed

        return self.drive(wheels, to_go, CLOSE_ENOUGH / arc(1), stop)

    def drive(
        self,
        wheels: Callable[[], tuple[float, float]],
        to_go: Callable[[], float],
        close_enough: float,
        stop: threading.Event,
    ) -> float:
        due = time.monotonic()
        has_hit = False
        while abs(to_go()) > close_enough and not has_hit and not stop.is_set():
            self.simulation.set_wheels(*wheels())
            has_hit = self.simulation.step()
            due += STEP_SECONDS
            if not self.is_fast:
                stop.wait(due - time.monotonic())
        has_arrived = abs(to_go()) <= close_enough
        # Enki's motors obey one step late.
        self.halt()
        self.simulation.step()
        if has_hit:
            raise Failure("the Thymio has hit a wall", left=to_go())
        return 0 if has_arrived else to_go()

    def read(self, sensor: int) -> float:
        # The arena's robot has no width, so distances are from the point between the wheels.
        infrared, pose = self.simulation.infrared, self.pose()
        readings = {
            0: FRONT_SENSOR + infrared(2),
            3: REAR_SENSORS + min(infrared(5), infrared(6)),
            5: round(pose.heading) % 360,
            6: pose.x,
            7: pose.y,
            9: len(self.inbox),
        }
        return round(readings[sensor], 3) if sensor in readings else super().read(sensor)

    def send(self, to: int, text: str) -> None:
        log(f"to {to}: {text}")

    def receive(self, sender: int | None) -> str | None:
        for index, (origin, _) in enumerate(self.inbox):
            if sender in (None, origin):
                return self.inbox.pop(index)[1]
        return None


def speed_for(mm: float) -> float:
    return max(-TOP_SPEED, min(TOP_SPEED, GAIN * mm))


def arc(degrees: float) -> float:
    """How far each wheel goes in a turn on the spot."""
    return math.radians(degrees) * HALF_AXLE


def shortest(degrees: float) -> float:
    return (degrees + 180) % 360 - 180


def read_arena(path: str | None) -> dict[str, Any]:
    if path is None:
        return {}
    try:
        with open(path, "rb") as file:
            arena = tomllib.load(file)
    except (OSError, tomllib.TOMLDecodeError) as error:
        raise Failure(f"cannot read {path}: {error}") from error
    if arena.get("kind") != "arena":
        raise Failure(f"{path} is not an arena")
    check_keys(path, arena)
    return arena


def check_keys(path: str, arena: dict[str, Any]) -> None:
    for key, reason in REFUSED_KEYS.items():
        if key in arena:
            raise Failure(f"Enki cannot use `{key}` in {path}: {reason}")
    unknown = set(arena) - USED_KEYS - ROBOSTEPS_KEYS - set(LEFT_OUT_KEYS)
    unknown |= set(arena.get("robot", {})) - {"at", "heading"}
    for note in arena.get("inbox", []):
        unknown |= set(note) - {"from", "text"}
    if unknown:
        raise Failure(f"{path} has the unknown key `{min(unknown)}`")
    for key, reason in LEFT_OUT_KEYS.items():
        if arena.get(key):
            log(f"Enki leaves out the `{key}` of {path}: {reason}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--world", metavar="FILE", help="take the size, walls, start and inbox")
    parser.add_argument("--fast", action="store_true", help="do not wait for real time to pass")
    options = parser.parse_args()
    serve("arena", lambda: Thymio(read_arena(options.world), options.fast))


if __name__ == "__main__":
    main()
