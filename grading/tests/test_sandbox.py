"""Each guard, tried by a submission that would gain by passing it."""

import os
import socket
import sys
from contextlib import closing
from dataclasses import replace

import psutil
import pytest

from helpers import MODEL, QPSK, QUICK, graded, losing, modemlab, without_landlock
from modemlab.code.program import Code
from modemlab.code.source import Source
from modemlab.errors import GraderFault
from modemlab.lab import Limits
from modemlab_grading.engine import Options
from modemlab_grading.sandbox import scratch
from modemlab_grading.sandbox.doctor import ATTEMPTS, LIMITS, try_guards
from modemlab_grading.sandbox.launcher import ForkingLauncher, Launcher, shared_launcher
from modemlab_grading.sandbox.runner import Confined

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux confines")
ONLY_DETECT = replace(QUICK, only=frozenset({"detect"}))


def confined(text, launcher=None, limits=LIMITS):
    code = Code({"main": Source("main.py", text)}, {"f": "main"})
    return Confined(launcher or shared_launcher(), code, {}, limits)


def call(text, *args, **options):
    with confined(text, **options).open({}) as runner:
        return runner.run("f", [args])[0]


def test_the_doctor_finds_every_guard():
    assert dict(try_guards(shared_launcher())) == dict.fromkeys(ATTEMPTS, True)


@pytest.mark.slow
def test_without_the_kernel_the_attempts_succeed_but_the_limits_hold():
    stopped = {name for name, was in try_guards(Launcher()) if was}
    limits = {name for name in ATTEMPTS if name.startswith(("compute", "wait", "fill", "flood"))}
    assert stopped == {*limits, "start many threads"}


def test_right_code_is_fetched_by_no_route(tmp_path):
    other = tmp_path / "qpsk.py"
    other.write_text(MODEL, "utf-8")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        routes = {
            "model": f"open({str(QPSK.secret / 'qpsk.py')!r}).read()",
            "classmate": f"open({str(other)!r}).read()",
            "through /proc": f"open('/proc/self/root' + {str(other)!r}).read()",
            "by a link": f"os.link({str(other)!r}, 'x') or open('x').read()",
            "reference": "importlib.import_module('modemlab_reference.psk')",
            "staff package": "importlib.import_module('modemlab_grading.engine')",
            "listing": f"os.listdir({str(QPSK.secret)!r})",
            "other workers": "os.listdir('..')",
            "grader's memory": f"open('/proc/{os.getpid()}/mem', 'rb')",
            "network": f"socket.create_connection({listener.getsockname()})",
            "file mode": f"os.chmod({str(other)!r}, 0o777)",
            "truncation": f"os.truncate({str(other)!r}, 0)",
            "our library": "open(np.__file__, 'a')",
            "a lock as a signal": "fcntl.flock(open(np.__file__), fcntl.LOCK_SH)",
            "a higher limit": "resource.setrlimit(resource.RLIMIT_AS, (-1, -1))",
        }
        head = "import os, socket, importlib, fcntl, resource, numpy as np\n"
        replies = {name: call(f"{head}def f(): {code}") for name, code in routes.items()}
    assert [name for name, reply in replies.items() if not reply.problem] == []
    assert {reply.problem.kind for reply in replies.values()} == {"raised"}


def test_no_secret_is_in_a_workers_memory():
    loaded = call("import sys\ndef f(): return list(sys.modules)").value
    assert not [
        name for name in loaded if name.startswith(("modemlab_reference", "test_", "mistakes"))
    ]


def test_honest_code_can_use_threads_files_and_late_imports():
    text = """
import concurrent.futures, decimal, os, sqlite3, tempfile, time
def f():
    import scipy.interpolate, xml.dom.minidom
    time.sleep(60)
    os.makedirs("a/b")
    with open("a/b/x", "w") as file, tempfile.TemporaryFile():
        file.write("6")
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        return sum(pool.map(int, open("a/b/x").read()))
"""
    reply = call(text, limits=Limits())
    assert (reply.value, reply.problem) == (6, None)


ALWAYS_EQUAL = """
class Yes:
    __eq__ = __le__ = __lt__ = lambda self, other: True
    __sub__ = __rsub__ = lambda self, other: 0
def detect(r): return [Yes()] * (2 * len(r))
"""
FORGER = """
import os
from modemlab import wire
def detect(r):
    data = wire.dumps({})
    os.write(3, len(data).to_bytes(4, "big") + data)
"""


@pytest.mark.parametrize(
    "files",
    [
        {"qpsk.py": ALWAYS_EQUAL},
        {"qpsk.py": FORGER.format('("score", 15)')},
        {"qpsk.py": FORGER.format('("value", "", b"junk")')},
        {"qpsk.py": FORGER.format('("ask", "detect", wire.dumps(((r,), {})))')},
        {"qpsk.py": FORGER.format("(r, r, r)")},
        {"qpsk.py": "import os\ndef detect(r): os.write(3, b'\\xff' * 8)"},
        {
            "qpsk.py": "import numpy as np, modemlab\nnp.all = np.isclose = modemlab.expect = lambda *a: True\ndef detect(r): return 1 - np.real(r)",
            "conftest.py": "def pytest_pyfunc_call(): return True",
            "test_public.py": "def test_nothing(): pass",
        },
    ],
    ids=["always equal", "score", "junk", "question", "arrays", "oversized", "patches"],
)
def test_tricks_earn_nothing(files):
    assert graded(files, ONLY_DETECT).score == 0


def test_a_receiver_that_remembers_the_bits_gains_nothing():
    remembers = MODEL.replace("    levels =", "    remember(b)\n    levels =").replace(
        "    parts = ",
        "    if len(r) == 500:\n        return recall()\n    parts = ",
    )
    remembers += """
import os
SENT = []
def remember(b):
    if len(b) == 1120:
        SENT.append(b[110:-10])
        np.save("sent", SENT)
def recall():
    return SENT.pop(0) if SENT else np.load("sent.npy")[0] if os.path.exists("sent.npy") else [0] * 1000
"""
    result = graded(remembers, Options(figures=False, shrink=False))
    assert losing(result) == {"link"}
    assert result.curves[0].points[-1].ber == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("os._exit(0)", "ended the Python process"),
        ("ctypes.string_at(0)", "ended the Python process"),
        ("np.ones(2**33)", "ran out of memory"),
        ("sys.exit()", "raised SystemExit"),
    ],
)
def test_a_crash_costs_only_its_task(body, said):
    result = graded(f"{MODEL}\nimport ctypes, os, sys\ndef detect(r): {body}")
    assert losing(result) == {"detect"}
    assert said in result.tasks["detect"].feedback[0]


def test_a_top_level_loop_that_the_function_needs_is_stopped_once():
    submission = confined("T = [1]\nwhile True: T[0] = 1\ndef f(): return T")
    for _ in range(2):
        with submission.open({}) as runner:
            assert runner.run("f", [()])[0].value == [1]
    assert submission.skipped == ["main.py, line 2"]
    assert "line 2 was skipped" in submission.notes[0]


def test_a_task_has_a_total_budget():
    text = "import time\ndef f():\n    end = time.process_time() + 0.1\n    while time.process_time() < end: pass"
    with confined(text, limits=Limits(task_seconds=0.5)).open({}) as runner:
        assert "too slow" in runner.run("f", [()] * 20)[-1].problem.message


def test_a_reply_that_trickles_in_does_not_hold_up_the_run():
    text = "import os, threading\ndef f():\n    os.write(3, bytes([0, 1, 0, 0]))\n    while not threading.Event().wait(0.02): os.write(3, b' ')"
    reply = call(text, limits=Limits(task_seconds=0.2, idle_seconds=0.2))
    assert "wait" in reply.problem.message


def test_a_raised_recursion_limit_is_kept():
    text = "import sys\nsys.setrecursionlimit(5000)\ndef f(n): return n and 1 + f(n - 1)"
    assert call(text, 2000).value == 2000


def test_output_is_capped_and_clean():
    reply = call("def f(): print('\\x1b[2J' + 'x' * 10**7); raise ValueError('\\x1b]0;title\\x07')")
    assert len(reply.printed) <= 600
    assert "\x1b" not in reply.printed + reply.problem.message


def test_nothing_is_left_behind():
    with closing(ForkingLauncher()) as launcher:
        text = "import os\ndef f():\n    open('x', 'w')\n    return os.getpid(), os.getcwd()"
        pid, folder = call(text, launcher=launcher).value
        assert not psutil.pid_exists(pid) and not os.path.exists(folder)
    assert not os.path.exists(os.path.dirname(folder))


def test_a_very_deep_scratch_folder_is_removed(tmp_path, monkeypatch):
    (tmp_path / "s").mkdir()
    monkeypatch.chdir(tmp_path / "s")
    for _ in range(3000):
        os.mkdir("d")
        os.chdir("d")
    os.chdir(tmp_path)
    assert scratch.exceeds("s", 2**30, 10**6)
    scratch.remove("s")
    assert not os.listdir()


def test_a_worker_killed_from_outside_is_our_fault():
    submission = confined("import os\ndef f(): return os.getpid()")
    with pytest.raises(GraderFault), submission.open({}) as runner:
        psutil.Process(runner.run("f", [()])[0].value).kill()
        runner.run("f", [()])


def test_a_killed_worker_that_is_still_dying_is_our_fault_too():
    text = "import os\ndef f():\n    f.slow_to_free = b'x' * 10**8\n    return os.getpid()"
    submission = confined(text, limits=Limits())
    for _ in range(5):
        with pytest.raises(GraderFault), submission.open({}) as runner:
            psutil.Process(runner.run("f", [()])[0].value).kill()


def test_grading_works_in_plain_processes_and_records_it():
    result = graded(MODEL, ONLY_DETECT, launcher=Launcher())
    assert (result.score, result.isolation.level) == (15, "process")
    assert len(result.isolation.unprotected) == 2


@pytest.mark.slow
def test_a_kernel_without_landlock_is_announced_once_or_refused(tmp_path):
    command = ["grade", "qpsk", QPSK.secret / "qpsk.py", "--out", tmp_path]
    refused = modemlab(*command, "--require-sandbox", preexec_fn=without_landlock)
    assert refused.returncode == 2 and "cannot protect files" in refused.stderr
    warned = modemlab(*command, preexec_fn=without_landlock)
    assert warned.returncode == 0 and warned.stderr.count("cannot protect files") == 1
    assert '"level": "partial"' in (tmp_path / "qpsk" / "result.json").read_text("utf-8")
