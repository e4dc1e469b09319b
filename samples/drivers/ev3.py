#!/usr/bin/env python3
"""An arena driver for a LEGO EV3 on ev3dev, with two large motors and an ultrasonic sensor."""

# ev3dev has Python 3.5, so this file has no f-strings and no variable annotations.

import argparse
import math
import threading
import time
from typing import Callable, Sequence, Tuple

from ev3dev2 import DeviceNotFound
from ev3dev2.motor import MoveDifferential, SpeedDPS
from ev3dev2.sensor.lego import UltrasonicSensor
from ev3dev2.wheel import Wheel

from protocol import ArenaRobot, Failure, Pose, serve

POLL_SECONDS = 0.02
# A motor needs a moment to report that it runs, and a moment to come to rest.
SETTLE_SECONDS = 0.1
# A motor can look stalled while it starts.
STALL_SECONDS = 0.3


class Ev3(ArenaRobot):
    def __init__(self, options: argparse.Namespace) -> None:
        check_options(options)
        self.options = options
        try:
            self.base = MoveDifferential(
                "ev3-ports:out" + options.left,
                "ev3-ports:out" + options.right,
                lambda: Wheel(options.wheel, 0),  # The width of the tyre is not used.
                options.axle,
            )
        except DeviceNotFound as error:
            raise Failure("check the motors and their ports: {}".format(error)) from error
        self.motors = self.base.left_motor, self.base.right_motor
        self.wheel_mm = math.pi * options.wheel
        self.check_speed()
        self.speed = SpeedDPS(360 * options.speed / self.wheel_mm)
        # halt() comes from another thread, and the library is not made for that.
        self.lock = threading.RLock()
        self.ultrasonic = None
        self.here = Pose(1000, 1000, 0)
        self.counted = self.encoders()
        self.remainders = {"move": 0.0, "turn": 0.0}

    def check_speed(self) -> None:
        # The motors take their speed in whole counts a second.
        slowest = math.ceil(self.wheel_mm / self.motors[0].count_per_rot)
        fastest = math.floor(self.wheel_mm * min(motor.max_dps for motor in self.motors) / 360)
        if not slowest <= self.options.speed <= fastest:
            reason = "--speed must be from {} to {} mm a second, with wheels of {:g} mm"
            raise Failure(reason.format(slowest, fastest, self.options.wheel))

    def features(self) -> Sequence[str]:
        return ["heartbeat", "partial", "odometry"]

    def halt(self) -> None:
        with self.lock:
            self.base.off()

    def place(self, pose: Pose) -> None:
        self.here, self.counted = pose, self.encoders()
        self.remainders = {"move": 0.0, "turn": 0.0}

    def pose(self) -> Pose:
        self.count()
        return self.here

    def move(self, mm: float, stop: threading.Event) -> float:
        def start(mm: float) -> None:
            self.base.on_for_distance(self.speed, mm, block=False)

        return self.drive("move", mm, start, (1, 1), stop)

    def turn(self, degrees: float, stop: threading.Event) -> float:
        def start(degrees: float) -> None:
            turn = self.base.turn_right if degrees > 0 else self.base.turn_left
            turn(self.speed, abs(degrees), block=False)

        arc = math.radians(1) * self.options.axle / 2
        return self.drive("turn", degrees, start, (arc, -arc), stop)

    def drive(
        self,
        kind: str,
        amount: float,
        start: Callable[[float], None],
        rates: Tuple[float, float],
        stop: threading.Event,
    ) -> float:
        """`rates` is each wheel's mm for one unit of `amount`. Return what is left of `amount`."""
        if amount == 0:
            return 0
        # A motor turns by whole counts. What is rounded off goes into the next move or turn.
        wanted = amount + self.remainders[kind]
        one_count = self.wheel_mm / self.motors[0].count_per_rot / rates[0]
        rounded = round(wanted / one_count) * one_count
        if rounded == 0:
            self.remainders[kind] = wanted
            return 0
        wheels = rounded * rates[0], rounded * rates[1]
        self.count()
        before = self.counted
        with self.lock:
            if stop.is_set():
                return amount
            start(rounded)
        began = time.monotonic()
        outcome = self.watch(stop)
        seconds = time.monotonic() - began
        # Even after a whole move: ev3dev2simulator's robot rolls on until it is braked.
        self.halt()
        if outcome != "done":
            time.sleep(SETTLE_SECONDS)
        if self.options.no_encoders:
            share = (
                1 if outcome == "done" else min(1, seconds * self.options.speed / abs(wheels[0]))
            )
            self.advance(share * wheels[0], share * wheels[1])
        else:
            self.count()
            share = sum((self.counted[side] - before[side]) / wheels[side] for side in (0, 1)) / 2
        if outcome == "done":
            self.remainders[kind] = wanted - rounded
            return 0
        left = abs(amount) * min(1, max(0, 1 - share * rounded / amount))
        if outcome == "stalled":
            raise Failure("a wheel is stuck", left)
        return left

    def watch(self, stop: threading.Event) -> str:
        began = turning = time.monotonic()
        while not stop.wait(POLL_SECONDS):
            now = time.monotonic()
            with self.lock:
                is_running = any(motor.is_running for motor in self.motors)
                is_stalled = any(motor.is_stalled for motor in self.motors)
            # Motors that were halted a moment ago have not finished the move.
            if not is_running and now - began > SETTLE_SECONDS and not stop.is_set():
                return "done"
            if not is_stalled:
                turning = now
            elif now - turning > STALL_SECONDS:
                return "stalled"
        return "stopped"

    def encoders(self) -> Sequence[float]:
        """How far each wheel has rolled, in mm."""
        with self.lock:
            return [motor.position / motor.count_per_rot * self.wheel_mm for motor in self.motors]

    def count(self) -> None:
        before, self.counted = self.counted, self.encoders()
        if not self.options.no_encoders:
            self.advance(self.counted[0] - before[0], self.counted[1] - before[1])

    def advance(self, left: float, right: float) -> None:
        turned = math.degrees((left - right) / self.options.axle)
        way = math.radians(self.here.heading + turned / 2)
        mm = (left + right) / 2
        x, y = self.here.x + mm * math.sin(way), self.here.y - mm * math.cos(way)
        self.here = Pose(x, y, (self.here.heading + turned) % 360)

    def read(self, sensor: int) -> float:
        if sensor == 0:
            return self.distance_ahead()
        pose = self.pose()
        readings = {5: round(pose.heading) % 360, 6: pose.x, 7: pose.y}
        return round(readings[sensor], 3) if sensor in readings else super().read(sensor)

    def distance_ahead(self) -> float:
        try:
            sensor = self.ultrasonic or UltrasonicSensor("ev3-ports:in" + self.options.ultrasonic)
        except DeviceNotFound as error:
            port = self.options.ultrasonic
            raise Failure("there is no ultrasonic sensor on port {}".format(port)) from error
        self.ultrasonic = sensor
        centimetres = float(sensor.distance_centimeters)
        if centimetres < 0:
            raise Failure("the ultrasonic sensor gave no reading")
        # The arena's robot has no width, so the distance is from the point between the wheels.
        return round(centimetres * 10 + float(self.options.nose), 3)


def check_options(options: argparse.Namespace) -> None:
    for name in "wheel", "axle":
        if not 0 < getattr(options, name) < math.inf:
            raise Failure("--{} must be a number above 0".format(name))
    if not math.isfinite(options.nose):
        raise Failure("--nose must be a number")
    if options.left == options.right:
        raise Failure("the two motors need different ports")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("--left", choices=list("ABCD"), default="B", help="the left motor's port")
    add("--right", choices=list("ABCD"), default="C", help="the right motor's port")
    add("--ultrasonic", choices=list("1234"), default="4", help="the ultrasonic sensor's port")
    add("--wheel", type=float, default=56, help="a wheel's diameter, in mm")
    add("--axle", type=float, default=120, help="mm between the middles of the two wheels")
    add("--nose", type=float, default=0, help="mm from the axle forward to the sensor")
    add("--speed", type=float, default=150, help="in mm a second")
    add("--no-encoders", action="store_true", help="count by the clock, for ev3dev2simulator")
    options = parser.parse_args()
    serve("arena", lambda: Ev3(options))


if __name__ == "__main__":
    main()
