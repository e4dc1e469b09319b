"""Ways to talk to a driver: directly over its pipes, or through robostep."""

import json
import os
import queue
import shlex
import subprocess
import tempfile
import threading
import unittest
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

TESTS = Path(__file__).resolve().parent
SAMPLES = TESTS.parent.parent / "samples"
DRIVERS = SAMPLES / "drivers"
# Only a test that fails waits this long.
PATIENCE = 30
ENVIRONMENT = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1", "PYTHONPATH": str(DRIVERS)}

Message = dict[str, Any]
Command = Sequence[str | Path]


class Driver:
    """A driver's process, with the test in robostep's place."""

    def __init__(self, command: Command) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, env=ENVIRONMENT
        )
        assert self.process.stdin
        self.stdin = self.process.stdin
        self.stdout = follow(self.process.stdout)
        self.stderr = follow(self.process.stderr)
        self.last_id = 0
        self.replies: dict[int, Message] = {}

    def write(self, data: bytes) -> None:
        self.stdin.write(data)
        self.stdin.flush()

    def send(self, op: str, **keys: object) -> int:
        self.last_id += 1
        self.write(json.dumps({"id": self.last_id, "op": op, **keys}).encode() + b"\n")
        return self.last_id

    def reply(self, number: int, pings: bool = False) -> Message:
        for _ in range(PATIENCE * 10):
            if number in self.replies:
                return self.replies.pop(number)
            if pings:
                self.ping()
            try:
                line = self.stdout.get(timeout=0.1)
            except queue.Empty:
                continue
            assert line is not None, f"the driver ended: {self.rest_of_log()}"
            reply = json.loads(line)
            self.replies[reply.pop("id")] = reply
        raise AssertionError(f"request {number} was not answered")

    def ping(self) -> None:
        self.write(b'{"op":"ping"}\n')

    def ask(self, op: str, **keys: object) -> Message:
        return self.reply(self.send(op, **keys), pings=True)

    def hello(self, world: str = "arena") -> Message:
        return self.ask("hello", protocol=1, world=world)

    def await_log(self, text: str) -> None:
        while (line := self.stderr.get(timeout=PATIENCE)) is not None:
            if text in line:
                return
        raise AssertionError(f"the driver ended without logging {text!r}")

    def rest_of_log(self) -> list[str]:
        return list(iter(lambda: self.stderr.get(timeout=PATIENCE) or "", ""))

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self.stdin.close()


class DriverTest(unittest.TestCase):
    def start(self, *command: str | Path) -> Driver:
        driver = Driver(command)
        self.addCleanup(driver.close)
        return driver

    def file(self, name: str, text: str) -> Path:
        path = Path(self.enterContext(tempfile.TemporaryDirectory())) / name
        path.write_text(text)
        return path

    def run_program(self, program: Path, *command: str | Path) -> Message:
        """The result of `robostep run`, with that driver."""
        self.assertIn("ROBOSTEP", os.environ.keys(), "set it to the path of the binary")
        robot = shlex.join(map(str, command))
        ran = subprocess.run(
            [os.environ["ROBOSTEP"], "run", program, "--format", "json", "--robot", robot],
            capture_output=True,
            env=ENVIRONMENT,
            timeout=4 * PATIENCE,
        )
        self.assertTrue(ran.stdout, ran.stderr)
        result: Message = json.loads(ran.stdout)
        return result

    def assert_pose(self, reply: Message, *wanted: float, delta: float) -> None:
        """`wanted` is x, y and the heading."""
        (x, y), heading = reply["pose"]["at"], reply["pose"]["heading"]
        errors = x - wanted[0], y - wanted[1], (heading - wanted[2] + 180) % 360 - 180
        self.assertLessEqual(max(map(abs, errors)), delta, f"{reply} is not at {wanted}")


def follow(stream: IO[bytes] | None) -> "queue.Queue[str | None]":
    """The stream's lines as they come, and then None."""
    lines: queue.Queue[str | None] = queue.Queue()

    def copy() -> None:
        assert stream
        with stream:
            for line in stream:
                lines.put(line.decode())
        lines.put(None)

    threading.Thread(target=copy, daemon=True).start()
    return lines
