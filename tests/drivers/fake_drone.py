"""Sends MAVLink 2 telemetry to a port on loopback, as an autopilot would."""

import math
import select
import socket
import threading
from typing import Any

from pymavlink.dialects.v20 import common as mavlink


class FakeDrone:
    """It streams its heartbeat and altitude, and sends the rest only when asked."""

    def __init__(self) -> None:
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            self.target = probe.getsockname()
        self.link = f"udpin:127.0.0.1:{self.target[1]}"
        self.socket = socket.socket(type=socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.autopilot = mavlink.MAVLink(self, srcSystem=7, srcComponent=1)
        self.stranger = mavlink.MAVLink(self, srcSystem=9, srcComponent=1)
        self.metres = 120
        self.pitch = math.radians(-15)
        self.lock = threading.Lock()
        self.ended = threading.Event()
        self.thread = threading.Thread(target=self.fly, daemon=True)
        self.thread.start()

    def write(self, data: bytes) -> None:
        self.socket.sendto(data, self.target)

    def fly(self) -> None:
        while not self.ended.wait(0.02):
            with self.lock:
                # Another system on the same link, which must not be taken for the drone.
                self.stranger.heartbeat_send(0, mavlink.MAV_AUTOPILOT_INVALID, 0, 0, 0)
                self.send_altitude(self.stranger, 9999)
                self.autopilot.heartbeat_send(0, mavlink.MAV_AUTOPILOT_GENERIC, 0, 0, 0)
                self.send_altitude(self.autopilot, self.metres)
                while select.select([self.socket], [], [], 0)[0]:
                    for message in self.autopilot.parse_buffer(self.socket.recv(1024)) or []:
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
        self.socket.close()
