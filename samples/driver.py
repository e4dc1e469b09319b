#!/usr/bin/env python3
"""A robostep driver for an arena robot. Replace the bodies of Robot's methods with calls to your hardware.

    robostep samples/2fsharp/star.2fs --robot "python3 samples/driver.py"

As it stands, it pretends to be a robot at the centre of an empty room, two metres square.
Only replies may go to stdout. Whatever goes to stderr shows in robostep's event log.
"""
import json
import math
import queue
import sys
import threading

ROOM_MM = 2000


class Robot:
    def __init__(self):
        self.x = self.y = ROOM_MM / 2
        self.heading = 0

    def stop(self):
        """Cut the motors. It is called from another thread, even during a move."""

    def move(self, mm):
        """Return when the move is over. Raise an exception if it cannot be done."""
        if abs(mm) > self.distance(0 if mm > 0 else 180):
            raise RuntimeError("there is a wall in the way")
        self.x += mm * math.sin(math.radians(self.heading))
        self.y -= mm * math.cos(math.radians(self.heading))

    def turn(self, degrees):
        self.heading = (self.heading + degrees) % 360

    def grab(self):
        """Return whether the gripper now holds something."""
        return False

    def release(self):
        pass

    def read(self, sensor):
        if sensor in range(4):
            return self.distance([0, -90, 90, 180][sensor])
        return {5: self.heading, 6: self.x, 7: self.y}.get(sensor, 0)

    def send(self, to, text):
        print(f"to {to}: {text}", file=sys.stderr, flush=True)

    def receive(self, sender):
        """Return the oldest message from that sender, or from anyone if it is None."""
        return None

    def distance(self, offset):
        angle = math.radians(self.heading + offset)
        axes = (self.x, math.sin(angle)), (self.y, -math.cos(angle))
        return round(min(((ROOM_MM if pace > 0 else 0) - at) / pace for at, pace in axes if abs(pace) > 1e-9), 3)


def hello(request):
    if (request["protocol"], request["world"]) != (1, "arena"):
        raise RuntimeError("this driver speaks protocol 1, for the arena")


robot, waiting, speaking = Robot(), queue.Queue(), threading.Lock()
OPS = {
    "hello": hello,
    "stop": lambda request: robot.stop(),
    "move": lambda request: robot.move(request["mm"]),
    "turn": lambda request: robot.turn(request["degrees"]),
    "grab": lambda request: robot.grab(),
    "release": lambda request: robot.release(),
    "read": lambda request: robot.read(request["sensor"]),
    "send": lambda request: robot.send(request["to"], request["text"]),
    "receive": lambda request: robot.receive(request.get("from")),
}


def answer(request):
    try:
        reply = {"ok": True, "value": OPS[request["op"]](request)}
    except Exception as error:
        reply = {"ok": False, "error": str(error)}
    with speaking:
        print(json.dumps({"id": request["id"], **reply}), flush=True)


def work():
    for request in iter(waiting.get, None):
        answer(request)


# Actions run on a thread of their own, so that a stop is heard while one is under way.
worker = threading.Thread(target=work)
worker.start()
try:
    for request in map(json.loads, sys.stdin):
        if request["op"] == "stop":
            answer(request)
        else:
            waiting.put(request)
finally:
    robot.stop()
    waiting.put(None)
