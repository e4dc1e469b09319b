"""Runs the commands that the drivers' docs show. To teach it a new kind, add a line to RULES."""

import ast
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from fake_drone import FakeDrone
from support import DRIVERS, ENVIRONMENT, PATIENCE, SAMPLES, TESTS, DriverTest, Message

PROJECT = SAMPLES.parent
# A block is fenced, or it is indented after an empty line.
BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```|(?<=\n\n)((?: {4}[^\n]*\n?)+)", re.M | re.S)


def commands_in(text: str) -> list[str]:
    """Each line of a shell block, and each `--robot` command anywhere else."""
    text = re.sub(r" *\\\n *", " ", text)
    commands, others = [], re.findall(r"`([^`]+)`", BLOCK.sub("", text))
    for language, fenced, indented in BLOCK.findall(text):
        lines = (fenced or indented).splitlines()
        if language in ("text", "json", "toml", "python"):
            others += lines
        else:
            commands += lines
    commands += filter(uses_a_robot, others)
    return [" ".join(command.split()) for command in commands if command.strip()]


def uses_a_robot(command: str) -> bool:
    return re.search(r"--robot(\s+|=)\S", command) is not None


def docstrings(driver: Path) -> str:
    kinds = ast.Module, ast.ClassDef, ast.FunctionDef
    nodes = (node for node in ast.walk(ast.parse(driver.read_text())) if isinstance(node, kinds))
    return "\n\n".join(ast.get_docstring(node) or "" for node in nodes)


class DocsTest(DriverTest):
    def setUp(self) -> None:
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(SAMPLES, self.home / "samples")
        # The robot's own computer has the files that the docs say to copy there.
        robot = self.home / "robot"
        robot.mkdir()
        shutil.copy(DRIVERS / "protocol.py", robot)
        shutil.copy(DRIVERS / "template.py", robot)
        shutil.copy(TESTS / "fake_brick.py", robot / "ev3.py")
        self.programs = self.home / "bin"
        self.programs.mkdir()
        for name, script in {
            "robostep": f'exec {shlex.quote(os.path.abspath(os.environ["ROBOSTEP"]))} "$@"',
            "python3": f'exec {shlex.quote(sys.executable)} "$@"',
            # It drops the host's name, so nothing leaves this computer.
            "ssh": f'shift; cd {shlex.quote(str(robot))} && exec sh -c "$*"',
        }.items():
            (self.programs / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.programs / name).chmod(0o755)

    def shell(self, command: str, typed: str = "") -> subprocess.CompletedProcess[str]:
        path = f"{self.programs}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(
            ["sh", "-c", f"exec {command}"],
            cwd=self.home,
            env={
                **ENVIRONMENT,
                "PATH": path,
                "PYTHONPATH": str(TESTS),
                # `robostep stop` must not reach a real robot on this computer.
                "ROBOSTEP_OWNERS_DIR": str(self.home),
            },
            input=typed,
            capture_output=True,
            text=True,
            timeout=4 * PATIENCE,
        )

    def finish(self, program: str, robot: str) -> Message:
        # The limit ends a program that would loop for ever.
        options = "--format json --max-steps 20000"
        ran = self.shell(f'robostep run {program} --robot "{robot}" {options}')
        self.assertTrue(ran.stdout, ran.stderr)
        result: Message = json.loads(ran.stdout)
        self.assertEqual(result["status"], "finished", result["message"])
        return result

    def meets_its_goal(self, program: str, robot: str) -> None:
        result = self.finish(program, robot)
        self.assertIs(result["goal"], True, result)

    def meets_its_goal_in_enki(self, program: str, robot: str) -> None:
        self.meets_its_goal(program, f"{robot} --fast")

    def misses_its_goal(self, program: str, robot: str) -> None:
        self.assertIs(self.finish(program, robot)["goal"], False)

    def reads_the_drone(self, program: str, robot: str) -> None:
        drone = FakeDrone()
        self.addCleanup(drone.fall_silent)
        # A real drone may be on the usual port.
        result = self.finish(program, f"{robot} --link {drone.link}")
        self.assertIn(f"{drone.metres} m", result["output"])

    def prints(self, command: str, text: str, typed: str = "") -> None:
        ran = self.shell(command, typed)
        self.assertEqual(ran.returncode, 0, ran.stdout + ran.stderr)
        self.assertIn(text, ran.stdout)

    def finds_no_robot(self, command: str) -> None:
        self.prints(command, "no robostep of yours")

    def finds_no_fault(self, command: str) -> None:
        self.prints(command, "No fault was found", typed="yes\n")

    def ci_has_debian_packages(self, names: str) -> None:
        script = (PROJECT / ".ci/run").read_text().replace("\\\n", " ")
        installed = " ".join(re.findall(r"apt-get install (.*)", script)).split()
        for name in names.split():
            self.assertIn(name, installed)

    def ci_has_python_packages(self, names: str) -> None:
        installed = re.findall(r"^(\S+)==", (PROJECT / ".ci/requirements.txt").read_text(), re.M)
        for name in names.split():
            self.assertIn(name, installed)

    def check(self, command: str) -> None:
        for pattern, rule in RULES:
            if match := re.fullmatch(pattern, command):
                return rule(self, *match.groups())
        self.fail(f"no rule says how to run: {command}")

    def check_all(self, commands: list[str]) -> None:
        self.assertTrue(commands, "no command was found")
        for command in commands:
            with self.subTest(command):
                self.check(command)

    def test_the_readme(self) -> None:
        self.check_all(commands_in((DRIVERS / "README.md").read_text()))

    def test_the_docstrings(self) -> None:
        self.check_all(commands_in("\n\n".join(map(docstrings, sorted(DRIVERS.glob("*.py"))))))

    def test_the_manual(self) -> None:
        pages = [(PROJECT / "docs" / name).read_text() for name in ("robots.md", "drivers.md")]
        commands = commands_in("\n\n".join(pages))
        self.check_all([line for line in commands if uses_a_robot(line) or has_a_rule(line)])

    def test_a_command_with_no_rule_fails(self) -> None:
        with self.assertRaisesRegex(AssertionError, "no rule"):
            self.check('robostep a.2fs --robot "python3 new_driver.py"')

    def test_commands_are_found_in_every_form(self) -> None:
        text = (
            "Give `--robot` a driver, or try `a --robot b`.\n\n"
            "```sh\nc \\\n  d\ne\n```\n\n"
            "```text\n> a request\nf --robot=g\n```\n\n"
            "    h i\n"
        )
        self.assertCountEqual(commands_in(text), ["a --robot b", "c d", "e", "f --robot=g", "h i"])


def with_robot(driver: str) -> str:
    """The pattern of `robostep FILE --robot "DRIVER OPTIONS"`."""
    return rf'robostep (?:run )?([\w./-]+) --robot "({driver}(?: [\w./% -]+)?)"'


def has_a_rule(command: str) -> bool:
    return any(re.fullmatch(pattern, command) for pattern, _ in RULES)


# The first pattern that matches the whole command wins. Its groups are the method's arguments.
RULES: list[tuple[str, Callable[..., None]]] = [
    (r"sudo apt install (.+)", DocsTest.ci_has_debian_packages),
    (r"(robostep stop)", DocsTest.finds_no_robot),
    (r'(robostep driver --check "[\w./ -]+")', DocsTest.finds_no_fault),
    (r"pip install (.+)", DocsTest.ci_has_python_packages),
    (with_robot(r"python3 samples/drivers/template\.py"), DocsTest.meets_its_goal),
    (with_robot(r"ssh \w+@[\w.]+ python3 (?:template|ev3)\.py"), DocsTest.meets_its_goal),
    (with_robot(r"\S*python3 samples/drivers/thymio_enki\.py"), DocsTest.meets_its_goal_in_enki),
    (with_robot(r"python3 samples/drivers/mavlink_drone\.py"), DocsTest.reads_the_drone),
    (with_robot(r"robostep driver [\w./% -]*--slip"), DocsTest.misses_its_goal),
]
