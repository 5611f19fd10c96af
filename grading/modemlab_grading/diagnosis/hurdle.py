"""One example of a check, which the search for slips tries on thousands of edits.

Most edits crash, or give an answer that has failed before. For those, the example's first call is
made again, but its input is not built again and its answer is not judged again.
"""

import hashlib
from collections.abc import Sequence
from copy import deepcopy

from modemlab import wire
from modemlab.calls import Reply, Row, Runner, Student
from modemlab.checking.trials import Outcome, Trial


class Hurdle:
    """An example that an edit must pass. `trial` is how it went before any edit."""

    def __init__(self, outcome: Outcome, trial: Trial, records: wire.Records) -> None:
        self.outcome = outcome
        self.trial = trial
        self.size = trial.size
        self._records = records
        self._first = b""
        """The check's first request, in the wire format."""
        self._fatal: set[bytes] = set()
        """The hashes of the replies to it after which the check failed with no further request."""

    def is_passed(self, worker: Runner) -> bool:
        """Try the example on the code that the worker now holds."""
        runner = _Primed(worker, self._records)
        if self._first:
            runner.ask(self._first)
            if runner.digest in self._fatal:
                return False
        check = self.outcome.with_student(Student(runner))
        error = check.attempt(deepcopy(self.trial.example)).error
        if runner.first != self._first:
            self._first, self._fatal = runner.first, set()
        if error and runner.requests == 1:
            self._fatal.add(runner.digest)
        return not error


class _Primed:
    """A runner whose first request may be made ahead of the check, and is then not made again."""

    def __init__(self, worker: Runner, records: wire.Records) -> None:
        self.worker = worker
        self.records = records
        self.first = b""
        self.replies: list[Reply] = []
        self.digest = b""
        self.requests = 0

    def ask(self, request: bytes) -> None:
        self.first, self.replies = request, self.worker.run(*wire.loads(request, self.records))
        digest = hashlib.sha256()
        for reply in self.replies:
            digest.update(ascii((reply.problem, reply.printed)).encode())
            digest.update(wire.dumps(reply.value, self.records))
        self.digest = digest.digest()

    def apart(self) -> "_Primed":
        return self

    def run(self, name: str, rows: Sequence[Row]) -> list[Reply]:
        self.requests += 1
        if self.requests > 1:
            return self.worker.run(name, rows)
        request = wire.dumps((name, rows), self.records)
        if request != self.first:
            self.ask(request)
        return self.replies
