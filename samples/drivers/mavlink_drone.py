#!/usr/bin/env python3
"""A drone driver that reads a MAVLink drone's sensors. It never steers. It needs pymavlink."""

import argparse
import math
import threading
import time
from collections.abc import Callable
from typing import Any

from pymavlink import mavutil

from protocol import Failure, Message, Retry, Robot, serve

GRAVITY = 9.80665
# For each sensor: the message that holds it, and its value in robostep's units.
SENSORS: dict[str, tuple[str, Callable[[Any], float]]] = {
    "altitude": ("GLOBAL_POSITION_INT", lambda message: message.relative_alt / 1000),
    "inclination": ("ATTITUDE", lambda message: math.degrees(message.pitch)),
    "temperature": ("SCALED_PRESSURE", lambda message: message.temperature / 100),
    "acceleration": ("SCALED_IMU", lambda message: message.xacc / 1000 * GRAVITY),
}


class Drone(Robot):
    def __init__(self, address: str, patience: float) -> None:
        self.patience = patience
        try:
            self.link = mavutil.mavlink_connection(address)
        except (OSError, ValueError) as error:
            raise Failure(f"cannot open {address}: {error}") from error
        # Ground stations and cameras have heartbeats too, but no autopilot.
        heartbeat = self.wait_for(
            "HEARTBEAT", lambda message: message.autopilot != mavutil.mavlink.MAV_AUTOPILOT_INVALID
        )
        if heartbeat is None:
            raise Failure(f"no drone was heard on {address} in {patience:g} s")
        self.autopilot = heartbeat.get_srcSystem(), heartbeat.get_srcComponent()

    def perform(self, request: Message, stop: threading.Event) -> object:
        if request["op"] == "read":
            return self.read(request["sensor"])
        if request["op"] == "time":
            return int(time.time())
        if request["op"] == "connect":
            # This computer is the base.
            return self.fresh("HEARTBEAT") is not None
        if request["op"] in ("camera", "camera_active", "picture"):
            raise Failure("this driver cannot use a camera")
        return super().perform(request, stop)

    def read(self, sensor: str) -> float:
        if sensor not in SENSORS:
            raise Failure(f"this drone has no sensor {sensor}")
        kind, convert = SENSORS[sensor]
        message = self.fresh(kind)
        if message is None:
            raise Retry(f"the drone sent no {sensor} ({kind}) in {self.patience:g} s")
        value = convert(message)
        if not math.isfinite(value):
            raise Failure(f"the drone does not know its {sensor}")
        return value

    def fresh(self, kind: str) -> Any:
        """A message that arrives from now on, or None."""
        self.drain()
        # Many autopilots send only what they are asked for.
        number = getattr(mavutil.mavlink, f"MAVLINK_MSG_ID_{kind}")
        command = mavutil.mavlink.MAV_CMD_REQUEST_MESSAGE
        self.link.mav.command_long_send(*self.autopilot, command, 0, number, 0, 0, 0, 0, 0, 0)
        return self.wait_for(
            kind,
            lambda message: (message.get_srcSystem(), message.get_srcComponent()) == self.autopilot,
        )

    def drain(self) -> None:
        """Drop all that waits. Even the last can be old, since a full queue loses new messages."""
        deadline = time.monotonic() + self.patience
        while self.link.recv_msg() is not None or self.has_bytes():
            if time.monotonic() > deadline:
                raise Retry("messages arrive faster than they can be read")

    def has_bytes(self) -> bool:
        # Without a file descriptor, pymavlink's select() always says yes.
        return self.link.fd is not None and bool(self.link.select(0))

    def wait_for(self, kind: str, is_wanted: Callable[[Any], bool]) -> Any:
        deadline = time.monotonic() + self.patience
        while time.monotonic() < deadline:
            message = self.link.recv_msg()
            if message is None:
                self.link.select(0.05)
            elif message.get_type() == kind and is_wanted(message):
                return message
        return None


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    parser.add_argument("--link", default="udpin:127.0.0.1:14550", help="a pymavlink address")
    parser.add_argument("--wait", type=float, default=3, help="seconds to wait for a message")
    options = parser.parse_args()
    serve("drone", lambda: Drone(options.link, options.wait))


if __name__ == "__main__":
    main()
