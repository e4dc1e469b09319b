"""Runs ev3.py on the real python-ev3dev2, with made-up devices in place of the kernel's.

ev3dev2simulator has no encoders and no stalls, so this is the only test of those.
"""

import math
import os
import runpy
import tempfile
import time
from pathlib import Path
from typing import Any

from ev3dev2 import Device

from support import DRIVERS

# The wheels stick at this count.
STUCK_AT = float(os.environ.get("STUCK_AT", math.inf))
MOTOR = {"driver_name": "lego-ev3-l-motor", "max_speed": "1050", "count_per_rot": "360"}
SENSOR = {"driver_name": "lego-ev3-us", "mode": "US-DIST-CM", "decimals": "1", "value0": "425"}


class FakeDevice:
    def __init__(self, attributes: dict[str, str]) -> None:
        self.attributes = attributes
        self.origin = self.target = 0.0
        self.began = time.monotonic()

    def position(self) -> float:
        reach = (time.monotonic() - self.began) * abs(int(self.attributes.get("speed_sp", 0)))
        distance = self.target - self.origin
        return min(STUCK_AT, self.origin + math.copysign(min(reach, abs(distance)), distance))

    def get(self, name: str) -> str:
        if name == "position":
            return str(round(self.position()))
        if name != "state":
            return self.attributes[name]
        if math.isclose(self.position(), self.target, abs_tol=1e-6):
            return "holding"
        return "running stalled" if self.position() == STUCK_AT < self.target else "running"

    def set(self, name: str, value: str) -> None:
        if name == "command":
            self.origin = self.target = self.position()
            self.began = time.monotonic()
            if value == "run-to-rel-pos":
                self.target += int(self.attributes["position_sp"])
        self.attributes[name] = value


def plug_in(root: Path) -> None:
    devices = {}
    for folder, attributes in {
        "tacho-motor/motor0": {**MOTOR, "address": "ev3-ports:outB"},
        "tacho-motor/motor1": {**MOTOR, "address": "ev3-ports:outC"},
        "lego-sensor/sensor0": {**SENSOR, "address": "ev3-ports:in4"},
    }.items():
        # The library finds a device by reading these files.
        (root / folder).mkdir(parents=True)
        for name, value in attributes.items():
            (root / folder / name).write_text(value)
        devices[str(root / folder)] = FakeDevice(attributes)

    def get(device: Any, _: object, name: str) -> tuple[None, str]:
        return None, devices[device._path].get(name)

    def put(device: Any, _: object, name: str, value: str) -> None:
        devices[device._path].set(name, value)

    Device.DEVICE_ROOT_PATH, Device._get_attribute, Device._set_attribute = str(root), get, put


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        plug_in(Path(folder))
        runpy.run_path(str(DRIVERS / "ev3.py"), run_name="__main__")
