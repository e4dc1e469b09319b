"""Sends MAVLink 2 telemetry over loopback or a pseudo-terminal, as an autopilot would."""

import contextlib
import math
import os
import select
import socket
import threading
import tty
from abc import ABC, abstractmethod
from typing import Any

from pymavlink.dialects.v20 import common as mavlink

LOOPBACK = "127.0.0.1"


def free_port(kind: socket.SocketKind) -> int:
    with socket.socket(type=kind) as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def is_readable(source: socket.socket | int) -> bool:
    return bool(select.select([source], [], [], 0)[0])


class Radio(ABC):
    """The drone's end of a link. `link` is the address for the driver."""

    link: str

    @abstractmethod
    def write(self, data: bytes) -> None: ...

    @abstractmethod
    def read(self) -> bytes:
        """Whatever has come, without waiting."""

    @abstractmethod
    def close(self) -> None: ...


class Udp(Radio):
    """For `udpout`, it sends nothing until it has heard from the driver."""

    def __init__(self, scheme: str = "udpin") -> None:
        self.socket = socket.socket(type=socket.SOCK_DGRAM)
        self.socket.bind((LOOPBACK, 0))
        self.peer = (LOOPBACK, free_port(socket.SOCK_DGRAM)) if scheme == "udpin" else None
        self.link = f"{scheme}:{LOOPBACK}:{(self.peer or self.socket.getsockname())[1]}"

    def write(self, data: bytes) -> None:
        if self.peer:
            self.socket.sendto(data, self.peer)

    def read(self) -> bytes:
        if not is_readable(self.socket):
            return b""
        data, self.peer = self.socket.recvfrom(1024)
        return data

    def close(self) -> None:
        self.socket.close()


class Tcp(Radio):
    """For `tcp`, it waits for the driver. For `tcpin`, it calls the driver."""

    def __init__(self, scheme: str = "tcp", port: int = 0) -> None:
        self.server = socket.create_server((LOOPBACK, port)) if scheme == "tcp" else None
        self.port = self.server.getsockname()[1] if self.server else free_port(socket.SOCK_STREAM)
        self.link = f"{scheme}:{LOOPBACK}:{self.port}"
        self.peer: socket.socket | None = None

    def write(self, data: bytes) -> None:
        with contextlib.suppress(ConnectionError):
            if self.peer:
                self.peer.sendall(data)
            elif not self.server:
                self.peer = socket.create_connection((LOOPBACK, self.port))
            elif is_readable(self.server):
                self.peer = self.server.accept()[0]

    def read(self) -> bytes:
        with contextlib.suppress(ConnectionError):
            if self.peer and is_readable(self.peer):
                return self.peer.recv(1024)
        return b""

    def close(self) -> None:
        for end in self.server, self.peer:
            if end:
                end.close()


class Serial(Radio):
    def __init__(self) -> None:
        self.ends = list(os.openpty())
        tty.setraw(self.ends[1])
        os.set_blocking(self.ends[0], False)
        self.link = f"{os.ttyname(self.ends[1])},57600"

    def write(self, data: bytes) -> None:
        with contextlib.suppress(BlockingIOError):
            os.write(self.ends[0], data)

    def read(self) -> bytes:
        return os.read(self.ends[0], 1024) if is_readable(self.ends[0]) else b""

    def close(self) -> None:
        while self.ends:
            os.close(self.ends.pop())


class FakeDrone:
    """It streams its heartbeat and altitude, and sends the rest only when asked."""

    def __init__(self, radio: Radio | None = None) -> None:
        self.radio = radio or Udp()
        self.link = self.radio.link
        self.heartbeats_heard: list[Any] = []
        self.autopilot = mavlink.MAVLink(self.radio, srcSystem=7, srcComponent=1)
        self.stranger = mavlink.MAVLink(self.radio, srcSystem=9, srcComponent=1)
        self.metres = 120
        self.pitch = math.radians(-15)
        self.lock = threading.Lock()
        self.ended = threading.Event()
        self.thread = threading.Thread(target=self.fly, daemon=True)
        self.thread.start()

    def fly(self) -> None:
        while not self.ended.wait(0.02):
            with self.lock:
                # Another system on the same link, which must not be taken for the drone.
                self.stranger.heartbeat_send(0, mavlink.MAV_AUTOPILOT_INVALID, 0, 0, 0)
                self.send_altitude(self.stranger, 9999)
                self.autopilot.heartbeat_send(0, mavlink.MAV_AUTOPILOT_GENERIC, 0, 0, 0)
                self.send_altitude(self.autopilot, self.metres)
                while data := self.radio.read():
                    for message in self.autopilot.parse_buffer(data) or []:
                        if message.get_type() == "HEARTBEAT":
                            self.heartbeats_heard.append(message)
                        else:
                            self.obey(message)

    def obey(self, command: Any) -> None:
        if (command.command, command.target_system) != (mavlink.MAV_CMD_REQUEST_MESSAGE, 7):
            return
        if command.param1 == mavlink.MAVLINK_MSG_ID_ATTITUDE:
            self.autopilot.attitude_send(0, 0, self.pitch, 0, 0, 0, 0)
        elif command.param1 == mavlink.MAVLINK_MSG_ID_SCALED_PRESSURE:
            self.autopilot.scaled_pressure_send(0, 1000, 0, -400)
        elif command.param1 == mavlink.MAVLINK_MSG_ID_SCALED_IMU:
            self.autopilot.scaled_imu_send(0, 306, 0, -1000, 0, 0, 0, 0, 0, 0)

    def send_altitude(self, sender: Any, metres: int) -> None:
        sender.global_position_int_send(0, 0, 0, (metres + 500) * 1000, metres * 1000, 0, 0, 0, 0)

    def flood_then_climb(self, metres: int) -> None:
        """Overfill the receiver's queue with the old altitude."""
        with self.lock:
            for _ in range(2000):
                self.send_altitude(self.autopilot, self.metres)
            self.metres = metres

    def fall_silent(self) -> None:
        self.ended.set()
        self.thread.join()
        self.radio.close()
