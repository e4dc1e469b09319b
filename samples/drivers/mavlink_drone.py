#!/usr/bin/env python3
"""A drone driver that reads a MAVLink drone's sensors. It never steers. It needs pymavlink."""

import argparse
import math
import socket
import threading
import time
from collections.abc import Callable
from typing import Any

from pymavlink import mavutil

from protocol import Failure, Message, Retry, Robot, serve

GRAVITY = 9.80665
HEARTBEAT_SECONDS = 1
# Not 255, which is the pilot's ground station. A drone may fly home when that one falls silent.
OUR_SYSTEM = 254
# For each sensor: the message that holds it, and its value in robostep's units.
SENSORS: dict[str, tuple[str, Callable[[Any], float]]] = {
    "altitude": ("GLOBAL_POSITION_INT", lambda message: message.relative_alt / 1000),
    "inclination": ("ATTITUDE", lambda message: math.degrees(message.pitch)),
    "temperature": ("SCALED_PRESSURE", lambda message: message.temperature / 100),
    "acceleration": ("SCALED_IMU", lambda message: message.xacc / 1000 * GRAVITY),
}


class LinkDown(Failure):
    """The link has closed, or it cannot be opened."""


class Drone(Robot):
    def __init__(self, address: str, patience: float) -> None:
        if not 0 < patience < math.inf:
            raise Failure("--wait must be a number above 0")
        self.address = address
        self.patience = patience
        self.open(tries=3)
        # Ground stations and cameras have heartbeats too, but no autopilot.
        heartbeat = self.wait_for(
            "HEARTBEAT", lambda message: message.autopilot != mavutil.mavlink.MAV_AUTOPILOT_INVALID
        )
        if heartbeat is None:
            raise Failure(f"no drone was heard on {address} in {patience:g} s")
        self.autopilot = heartbeat.get_srcSystem(), heartbeat.get_srcComponent()

    def open(self, tries: int) -> None:
        try:
            self.link = mavutil.mavlink_connection(
                self.address, source_system=OUR_SYSTEM, retries=tries
            )
        except (OSError, ValueError, OverflowError) as error:
            raise LinkDown(f"cannot open {self.address}: {error}") from error
        except ModuleNotFoundError as error:
            if error.name != "serial":
                raise
            raise Failure(f"{self.address} is a serial link: pip install pyserial") from error
        self.is_open = True
        self.next_heartbeat = time.monotonic()

    def perform(self, request: Message, stop: threading.Event) -> object:
        if request["op"] == "read":
            return self.read(request["sensor"])
        if request["op"] == "time":
            return int(time.time())
        if request["op"] == "connect":
            # This computer is the base.
            try:
                return self.fresh("HEARTBEAT") is not None
            except LinkDown:
                return False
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
        if not self.is_open:
            self.open(tries=1)
        self.drain()
        self.send_heartbeat()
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
        while self.receive() is not None or self.has_bytes():
            if time.monotonic() > deadline:
                raise Retry("messages arrive faster than they can be read")

    def receive(self) -> Any:
        """The next message, or None if none is waiting."""
        try:
            if not self.has_hung_up():
                return self.link.recv_msg()
            reason = "the other end hung up"
        except OSError as error:
            reason = str(error)
        self.link.close()
        self.is_open = False
        raise LinkDown(f"the link {self.address} has closed: {reason}")

    def has_hung_up(self) -> bool:
        # pymavlink takes the end of a stream for "nothing yet", and would read it for ever.
        port = getattr(self.link, "port", None)
        is_stream = isinstance(port, socket.socket) and port.type == socket.SOCK_STREAM
        return is_stream and self.has_bytes() and not self.link.port.recv(1, socket.MSG_PEEK)

    def send_heartbeat(self) -> None:
        """Send one if it is due. With udpout, the drone sends nothing until it hears from us."""
        if time.monotonic() >= self.next_heartbeat:
            self.next_heartbeat = time.monotonic() + HEARTBEAT_SECONDS
            kind, autopilot = (
                mavutil.mavlink.MAV_TYPE_GENERIC,
                mavutil.mavlink.MAV_AUTOPILOT_INVALID,
            )
            self.link.mav.heartbeat_send(kind, autopilot, 0, 0, mavutil.mavlink.MAV_STATE_ACTIVE)

    def has_bytes(self) -> bool:
        # Without a file descriptor, pymavlink's select() always says yes.
        return self.link.fd is not None and bool(self.link.select(0))

    def wait_for(self, kind: str, is_wanted: Callable[[Any], bool]) -> Any:
        deadline = time.monotonic() + self.patience
        while time.monotonic() < deadline:
            self.send_heartbeat()
            message = self.receive()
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
