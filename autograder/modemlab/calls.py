"""`student`: the stand-in through which checks call a student's functions, and its log."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from modemlab.show import show

Row = tuple[Any, ...]
Kind = Literal["unwritten", "unloadable", "raised", "stopped"]


@dataclass(frozen=True)
class Problem:
    """Why a call gave no value."""

    kind: Kind
    message: str
    """It continues a sentence that starts with the call: "raised IndexError: ..."."""
    where: str = ""
    """The student's file, line number and line."""
    task: str = ""
    """The task in whose function it happened, which may not be the one that was called."""


@dataclass(frozen=True, eq=False)
class Reply:
    value: Any = None
    problem: Problem | None = None
    printed: str = ""


class Runner(Protocol):
    """Something that runs a submission's functions: in this process, or in a worker."""

    def run(self, name: str, rows: Sequence[Row]) -> list[Reply]:
        """Call a function with each row of arguments, up to the first problem."""

    def apart(self) -> "Runner":
        """The same code with no memory of what this runner has seen."""


@dataclass(frozen=True, eq=False)
class Call:
    name: str
    args: Row
    reply: Reply

    @property
    def value(self) -> Any:
        return self.reply.value

    def show(self, parameters: Sequence[str], items: int = 8) -> str:
        labels = [f"{name}=" for name in parameters] + [""] * len(self.args)
        shown = [label + show(arg, items) for label, arg in zip(labels, self.args, strict=False)]
        return f"{self.name}({', '.join(shown)})"


@dataclass(eq=False)
class CallFailed(Exception):
    call: Call


class Student:
    """`student.f(x)` calls the student's `f`, and `student.f.each(rows)` does so for a batch.

    Arguments are positional, because students may rename parameters.
    """

    def __init__(self, runner: Runner, log: list[Call] | None = None) -> None:
        self.runner = runner
        self.log = [] if log is None else log

    def __getattr__(self, name: str) -> "Function":
        if name.startswith("_"):
            raise AttributeError(name)
        return Function(self, name)

    def apart(self) -> "Student":
        """The same student in another worker, so that a receiver cannot remember what was sent."""
        return Student(self.runner.apart(), self.log)


@dataclass(frozen=True)
class Function:
    student: Student
    name: str

    def __call__(self, *args: Any) -> Any:
        return self.each([args])[0]

    def each(self, rows: Iterable[Row]) -> list[Any]:
        rows = list(rows)
        replies = self.student.runner.run(self.name, rows)
        for args, reply in zip(rows, replies, strict=False):
            self.student.log.append(Call(self.name, args, reply))
            if reply.problem:
                raise CallFailed(self.student.log[-1])
        return [reply.value for reply in replies]
