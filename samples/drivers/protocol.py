"""The driver's side of robostep's protocol 1. A driver describes a Robot, and calls serve().

ev3dev has Python 3.5, so this file has no f-strings and no variable annotations.
"""

import json
import math
import os
import queue
import signal
import sys
import threading
import time
import traceback
from typing import Any, Callable, Dict, NamedTuple, Optional, Sequence, cast

PROTOCOL = 1
SILENCE_SECONDS = 1.0
# How long the reply to `stop` may wait for the pose. robostep allows a second in all.
POSE_SECONDS = 0.4
# The requests that start motors, and the key that says how far.
MOTIONS = {"move": "mm", "turn": "degrees", "grab": None, "release": None}

Message = Dict[str, Any]
# Millimetres from the top left, with y down, and degrees clockwise from north.
Pose = NamedTuple("Pose", [("x", float), ("y", float), ("heading", float)])
# Each request has its own `stop`, so a stop cannot reach a later request.
Job = NamedTuple("Job", [("request", Message), ("stop", threading.Event)])
# A `stop` that has been obeyed. Its reply waits for the pose until it is `due`.
Stop = NamedTuple("Stop", [("request", Message), ("reply", Message), ("due", float)])


class Failure(Exception):
    """The robot cannot do it. If a move or a turn had begun, `left` is what was not done."""

    def __init__(self, reason: str, left: Optional[float] = None) -> None:
        super().__init__(reason)
        self.left = left


class Retry(Failure):
    """Nothing at all was done, so robostep may ask again."""


class Robot:
    """Only halt() is called from a second thread."""

    def features(self) -> Sequence[str]:
        """Any of "heartbeat", "partial" and "odometry"."""
        return []

    def halt(self) -> None:
        """Cut the motors, and return at once. It can come at any time, even during a move."""

    def pose(self) -> Optional[Pose]:
        """Where the robot really is, if it knows."""
        return None

    def perform(self, request: Message, stop: threading.Event) -> object:
        """Carry out a request, and return its value."""
        raise Failure("this robot cannot {}".format(request["op"]))


class ArenaRobot(Robot):
    """Whatever a subclass leaves out is refused."""

    def move(self, mm: float, stop: threading.Event) -> float:
        """Drive until the move is over or `stop` is set. Return the millimetres not driven."""
        raise Failure("this robot cannot move")

    def turn(self, degrees: float, stop: threading.Event) -> float:
        """Turn clockwise until it is over or `stop` is set. Return the degrees not turned."""
        raise Failure("this robot cannot turn")

    def grab(self) -> bool:
        """Return whether the gripper now holds something."""
        raise Failure("this robot has no gripper")

    def release(self) -> None:
        raise Failure("this robot has no gripper")

    def read(self, sensor: int) -> float:
        raise Failure("this robot has no sensor {}".format(sensor))

    def send(self, to: int, text: str) -> None:
        raise Failure("this robot cannot send messages")

    def receive(self, sender: Optional[int]) -> Optional[str]:
        """Return the oldest message from that sender, or from anyone if `sender` is None."""
        raise Failure("this robot cannot receive messages")

    def place(self, pose: Pose) -> None:
        """Count from this pose from now on. Only a robot with "odometry" is asked."""
        raise Failure("this robot does not use odometry")

    def perform(self, request: Message, stop: threading.Event) -> object:
        actions = {
            "move": lambda: self.move(_number(request["mm"]), stop),
            "turn": lambda: self.turn(_number(request["degrees"]), stop),
            "grab": self.grab,
            "release": self.release,
            "read": lambda: self.read(request["sensor"]),
            "send": lambda: self.send(request["to"], request["text"]),
            "receive": lambda: self.receive(request.get("from")),
            "place": lambda: self.place(_pose(request["pose"])),
        }
        if request["op"] not in actions:
            return super().perform(request, stop)
        return cast(Callable[[], object], actions[request["op"]])()


def serve(world: str, connect: Callable[[], Robot]) -> None:
    """Answer robostep until stdin ends. `connect` runs at hello, so its errors reach the user."""
    _Server(world, connect).run()


def log(text: str) -> None:
    """Write a line in robostep's event log."""
    print(text, file=sys.stderr, flush=True)


def _number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not math.isfinite(value):
        raise Failure("{!r} is not a number".format(value))
    return value


def _pose(pose: Message) -> Pose:
    x, y = pose["at"]
    return Pose(_number(x), _number(y), _number(pose["heading"]))


def _refusal(error: BaseException) -> Message:
    if not isinstance(error, Failure):
        traceback.print_exc()
        return {"ok": False, "error": "{}: {}".format(type(error).__name__, error)}
    reply = {"ok": False, "error": str(error)}
    if error.left is not None:
        reply["left"] = round(abs(error.left), 3)
    if isinstance(error, Retry):
        reply["retry"] = True
    return reply


class _Server:
    """One thread reads, one works, and the main one is always free to halt the robot."""

    def __init__(self, world: str, connect: Callable[[], Robot]) -> None:
        self.world = world
        self.connect = connect
        self.robot = Robot()
        self.is_connected = False
        self.is_ending = False
        self.has_given_pose = False
        self.lines = cast("queue.Queue[bytes]", queue.Queue())
        self.jobs = cast("queue.Queue[Optional[Job]]", queue.Queue())
        self.open_jobs = cast("list[Job]", [])
        self.open_stops = cast("dict[int, Stop]", {})
        self.speaking = threading.Lock()
        # Whatever a library prints, even from C, goes to stderr and not among the replies.
        self.replies = os.fdopen(os.dup(1), "w")
        os.dup2(2, 1)
        sys.stdout = sys.stderr

    def run(self) -> None:
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
            signal.signal(number, self.end)
        worker = threading.Thread(target=self.work, daemon=True)
        worker.start()
        threading.Thread(target=self.read, daemon=True).start()
        try:
            self.listen()
        finally:
            self.interrupt()
            self.jobs.put(None)
            # robostep kills the driver after a second, so a stuck action is not waited for.
            worker.join(0.5)
            self.halt()
            self.answer_late_stops(math.inf)

    def end(self, *_: object) -> None:
        # Only a flag: an exception from a signal could cut a halt short.
        self.is_ending = True

    def read(self) -> None:
        try:
            # Python cannot exit while a thread waits on sys.stdin itself.
            for line in os.fdopen(os.dup(0), "rb"):
                self.lines.put(line)
        finally:
            self.lines.put(b"")

    def listen(self) -> None:
        heard = time.monotonic()
        while not self.is_ending:
            self.answer_late_stops(time.monotonic())
            try:
                line = self.lines.get(timeout=0.05)
            except queue.Empty:
                if time.monotonic() - heard >= SILENCE_SECONDS and self.needs_heartbeat():
                    self.interrupt()
                    log("robostep has gone silent, so the robot was halted")
                continue
            if not line:
                return
            heard = time.monotonic()
            if line.strip():
                self.take(line)

    def needs_heartbeat(self) -> bool:
        is_busy = any(not job.stop.is_set() for job in list(self.open_jobs))
        return is_busy and "heartbeat" in self.robot.features()

    def take(self, line: bytes) -> None:
        try:
            request = json.loads(line.decode("utf-8"))
        except ValueError:
            request = None
        if isinstance(request, dict) and request.get("op") == "ping":
            return
        if not isinstance(request, dict) or not isinstance(request.get("id"), int):
            log("ignored a line that is not a request: {!r}".format(line[:80]))
        elif request.get("op") == "stop":
            self.stop(request)
        else:
            job = Job(request, threading.Event())
            self.open_jobs.append(job)
            self.jobs.put(job)

    def stop(self, request: Message) -> None:
        due = time.monotonic() + POSE_SECONDS
        reply = self.interrupt()
        if self.has_given_pose:
            # Only the worker may ask for the pose. By its turn, the robot has come to rest.
            self.open_stops[request["id"]] = Stop(request, reply, due)
            self.jobs.put(Job(request, threading.Event()))
        else:
            self.say(request, reply)

    def answer_late_stops(self, now: float) -> None:
        for stop in self.open_stops.copy().values():
            if stop.due <= now:
                self.answer_stop(stop.request, {})

    def answer_stop(self, request: Message, whereabouts: Message) -> None:
        # Two threads may try, and only the first finds it.
        stop = self.open_stops.pop(request["id"], None)
        if stop:
            self.say(request, dict(stop.reply, **whereabouts))

    def interrupt(self) -> Message:
        for job in list(self.open_jobs):
            job.stop.set()
        return self.halt()

    def halt(self) -> Message:
        try:
            self.robot.halt()
        except Exception as error:
            return _refusal(error)
        return {"ok": True}

    def work(self) -> None:
        for job in iter(self.jobs.get, None):
            if job.request.get("op") == "stop":
                self.answer_stop(job.request, self.whereabouts())
                continue
            try:
                reply = self.answer(job)
            except BaseException as error:  # Some robot libraries call exit() when they fail.
                self.halt()
                reply = _refusal(error)
            # Until it is placed, a robot that only counts does not know where it is.
            if job.request.get("op") != "hello" or "odometry" not in self.robot.features():
                reply.update(self.whereabouts())
            self.open_jobs.remove(job)
            self.say(job.request, reply)

    def answer(self, job: Job) -> Message:
        op = job.request.get("op")
        if op == "hello":
            return self.hello(job.request)
        if not self.is_connected:
            raise Failure("hello must come first")
        if op in MOTIONS:
            return self.motion(job, MOTIONS[op])
        # The rest moves nothing, so it is safe to finish after a stop.
        return {"ok": True, "value": self.robot.perform(job.request, job.stop)}

    def hello(self, request: Message) -> Message:
        if (request.get("protocol"), request.get("world")) != (PROTOCOL, self.world):
            raise Failure("this driver speaks protocol {}, for the {}".format(PROTOCOL, self.world))
        if not self.is_connected:
            self.robot = self.connect()
            self.is_connected = True
        return {"ok": True, "features": list(self.robot.features())}

    def motion(self, job: Job, amount: Optional[str]) -> Message:
        is_partial = "partial" in self.robot.features()
        if job.stop.is_set():
            if amount and is_partial:
                return {"ok": True, "left": abs(_number(job.request[amount]))}
            raise Retry("it was stopped before it began")
        value = self.robot.perform(job.request, job.stop)
        if job.stop.is_set():
            # The motors may have started just after the first halt.
            self.robot.halt()
        if not amount:
            return {"ok": True, "value": value}
        left = round(abs(_number(value)), 3)
        if left and not (is_partial and job.stop.is_set()):
            raise Failure("it stopped {:g} {} early".format(left, amount), left)
        return {"ok": True, "left": left} if left else {"ok": True}

    def whereabouts(self) -> Message:
        try:
            pose = self.robot.pose()
            if pose is None:
                return {}
            x, y, heading = (round(_number(part), 3) for part in pose)
        except Exception as error:
            log("the pose is not known: {}".format(error))
            return {}
        self.has_given_pose = True
        return {"pose": {"at": [x, y], "heading": round(heading % 360, 3)}}

    def say(self, request: Message, reply: Message) -> None:
        try:
            line = json.dumps(dict(reply, id=request["id"]), allow_nan=False)
        except (TypeError, ValueError):
            self.halt()
            reason = "the robot gave {!r}, which cannot be sent".format(reply.get("value"))
            line = json.dumps({"id": request["id"], "ok": False, "error": reason})
        try:
            with self.speaking:
                print(line, file=self.replies, flush=True)
        except OSError:
            self.end()
