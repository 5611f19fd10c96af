"""Nothing is lost, and nothing is graded twice."""

import json
import os
import shutil
import signal
import sys
from datetime import datetime, timedelta, timezone
from functools import partial

import psutil
import pytest

from classroom import (
    CHECKS,
    NO_NEGATE,
    RIGHT,
    SQUARES,
    Classroom,
    fragile,
    make_course,
    own_copy,
    start,
    until,
    write,
)
from modemlab.errors import GraderFault
from modemlab_grading import engine
from modemlab_grading.catalog import find_lab
from modemlab_grading.classes.run import Settings, grade_handins
from modemlab_grading.intake.files import from_files
from modemlab_grading.intake.handin import Handin
from modemlab_grading.support.files import locked
from modemlab_grading.support.processes import run_jobs

PERSONAL = """
PART = "why"
def files(seed): return {}
def answers(seed): return {"text": seed.hex()}
"""
posix = pytest.mark.skipif(sys.platform == "win32", reason="It sends POSIX signals.")


def test_only_what_changed_is_graded_again(tmp_path, monkeypatch):
    room = Classroom(tmp_path, make_course(tmp_path / "course"), monkeypatch)
    room.write({"class/s1.py": RIGHT, "class/s2.py": SQUARES})
    room.grade("tiny --class class")
    stamp = (room.out / "s1" / "result.json").stat().st_mtime_ns
    room.write({"class/s2.py": NO_NEGATE, "course/solutions/tiny/__pycache__/x.pyc": ""})
    said = room.grade("tiny --class class")
    assert "Graded 1 submission. Unchanged: 1." in said and "Moved: s2 from 40 to 60" in said
    assert (room.out / "s1" / "result.json").stat().st_mtime_ns == stamp
    (room.out / "s1" / "report.html").unlink()
    said = room.grade("tiny --class class")
    assert "Graded 1 submission." in said and "Moved" not in said

    assert "Unchanged" not in room.grade("tiny class/s1.py --seed 1")
    assert "another lab, seed or grader" in room.column("note")["s2"]
    assert "Unchanged" not in room.grade("tiny class/s1.py --seed 1 --regrade")
    room.write({"course/solutions/tiny/test_hidden.py": CHECKS + "# Changed.\n"})
    assert "Unchanged" not in room.grade("tiny class/s1.py --seed 1")
    assert "holds results of the lab tiny" in room.grade("essay class/s1.py", status=2)


def personal_class(room, monkeypatch):
    """One student on Canvas, whose right answer depends on the secret and the roster's id."""
    from modemlab_grading.course.personal_files import personal_seed

    monkeypatch.setenv("MODEMLAB_SECRET", "first")
    write(room.course, {"solutions/essay/personal.py": PERSONAL})
    answer = personal_seed("first", find_lab("essay"), "007").hex()
    files = {"own/a_1_2_sums.py": RIGHT, "own/a_1_3_answers.md": f"## Why\n{answer}"}
    room.write(files | {"roster.csv": "student,canvas_id\n007,1\n"})


def test_personal_answers_follow_the_secret_and_the_roster(tmp_path, monkeypatch):
    room = Classroom(tmp_path, make_course(tmp_path / "course"), monkeypatch)
    personal_class(room, monkeypatch)
    assert "a_1: 100/100" in room.grade("essay --class own --roster roster.csv")
    for mark, total in [("", 100), ("3", 83), ("unmarked", 100)]:
        room.write({"marks.csv": f"student,part,mark\na_1,why,{mark}\n"})
        assert f"a_1: {total}/100" in room.grade("essay --marks marks.csv")
    monkeypatch.setenv("MODEMLAB_SECRET", "second")
    assert "a_1: 80/80" in room.grade("essay --class own")


def test_a_fault_is_never_a_zero_or_a_stale_score(room, monkeypatch):
    room.write({"class/s1.py": RIGHT, "class/s2.py": RIGHT, "roster.csv": "id\ns1\ns2\n"})
    room.write({"policy.toml": '[defaults]\nmissing = "zero"'})
    room.grade("tiny --class class --roster roster.csv --policy policy.toml")
    room.write({"class/s2.py": NO_NEGATE})
    with monkeypatch.context() as patch:
        patch.setattr(engine, "grade", lambda *_: 1 / 0)
        said = room.grade("tiny --class class --fail-under 50", status=3)
    assert "s2 was not graded: ZeroDivisionError" in said
    room.grade("tiny", status=3)
    assert room.column("final_score") == {"s1": "100", "s2": ""}
    assert room.column("status")["s2"] == "not graded"
    assert "Moved: s2 from 100 to 60" in room.grade("tiny --class class")


def test_pushes(room):
    lab, due = find_lab("tiny"), datetime(2027, 3, 14, tzinfo=timezone.utc)
    room.write({"policy.toml": f'[defaults]\nlate = "zero"\ndeadline = {due.isoformat()}'})

    def push(commit, days, text):
        read = text and partial(from_files, "s1", {"sums.py": text.encode()})
        handin = Handin("s1", read, "Unreachable.", due + timedelta(days), commit)
        book = grade_handins(lab, [handin], room.out, Settings(policy=room.folder / "policy.toml"))
        result = room.result("s1")
        return book.graded, result["commit"], result["final_score"], " ".join(book.works["s1"].look)

    assert push("a", -1, NO_NEGATE) == (1, "a", 60, "")
    assert push("b", 1, NO_NEGATE) == (0, "b", 60, "")
    assert push("", 2, None) == (0, "b", 60, "Unreachable. The earlier result stands.")
    assert push("c", 3, RIGHT) == (1, "c", 0, "Earlier work was on time and scored more: 60.")
    assert push("d", 4, NO_NEGATE)[:3] == (1, "d", 0)
    assert push("a", -1, NO_NEGATE) == (0, "a", 60, "")  # The instructor pins the early commit.


def test_a_dead_process_costs_only_its_own_job(tmp_path):
    taken = []

    def jobs():
        for name, deaths in {"a": 0, "b": 1, "c": 9, "d": 0, "e": 0}.items():
            taken.append(name)
            yield tmp_path, name, deaths

    results = run_jobs(fragile, jobs(), 2, lambda job, why: f"lost {job[1]}")
    first = next(results)
    assert taken == ["a", "b"]
    assert sorted([first, *results]) == ["a", "b", "d", "e", "lost c"]


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has sched_getaffinity.")
def test_processes_keep_to_a_core_each_only_if_they_fill_the_machine():
    ours = os.sched_getaffinity(0)
    own = run_jobs(os.sched_getaffinity, [0] * len(ours), None)
    assert sorted(map(list, own)) == [[core] for core in sorted(ours)]
    more = len(ours) + 1
    assert list(run_jobs(os.sched_getaffinity, [0] * more, more)) == [ours] * more


@pytest.mark.slow
def test_the_pool_raises_what_it_cannot_return(tmp_path):
    with pytest.raises(GraderFault, match="died twice"):
        list(run_jobs(fragile, [(tmp_path, "a", 9), (tmp_path, "b", 0)], 2))
    with pytest.raises(ValueError, match="invalid literal"):
        list(run_jobs(int, ["1", "x"], 2))


def big_class(room, size):
    texts = [RIGHT, NO_NEGATE, SQUARES]
    pause = "import time\ntime.sleep(0.1)\n"  # So that a run can be caught midway.
    room.write({f"class/s{n:02}.py": pause + texts[n % 3] for n in range(size)})
    return {f"s{n:02}": ["100", "60", "40"][n % 3] for n in range(size)}


def command(words, **options):
    return start("modemlab_grading", "grade", *words.split(), **options)


def heed_ctrl_c():
    """A shell's background job ignores SIGINT, and so would its children."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def done(folder):
    return list(folder.glob("*/result.json"))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@posix
@pytest.mark.slow
def test_a_run_resumes_after_ctrl_c_and_kill(room):
    expected, env = big_class(room, 20), own_copy(room.folder / "copy")
    words = "tiny --class class --out out --jobs 2"
    for send, number, status in [(os.killpg, signal.SIGINT, 130), (os.kill, signal.SIGKILL, -9)]:
        enough = len(done(room.out)) + 3
        run = command(words, env=env, preexec_fn=heed_ctrl_c)
        until(lambda enough=enough: len(done(room.out)) >= enough, run)
        family = psutil.Process(run.pid).children(recursive=True)
        send(run.pid, number)
        assert "Traceback" not in run.communicate()[0] and run.returncode == status
        until(lambda family=family: all(map(has_ended, family)))
    kept = len(done(room.out))
    with locked(room.out):
        run = command(words, env=env)
        until(lambda: "Waiting" in run.stdout.readline(), run)
        assert len(done(room.out)) == kept < 20
    assert f"Unchanged: {kept}." in run.communicate()[0]
    assert room.column("final_score") == expected

    with (room.folder / "copy" / "modemlab" / "expect.py").open("a") as file:
        file.write("# Another grader.\n")
    run = command("tiny class/s00.py --out out", env=env)
    assert "Unchanged" not in run.communicate()[0] and run.returncode == 0


@posix
@pytest.mark.slow
def test_a_cluster_gives_the_same_grades_when_a_worker_is_killed(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    room = Classroom(tmp_path, make_course(tmp_path / "course"), monkeypatch)
    big_class(room, 12)
    env = own_copy(tmp_path / "copy")
    (tmp_path / "far").mkdir()
    far = {"cwd": tmp_path / "far", "stdout": (tmp_path / "dask.log").open("w")}
    far["env"] = {k: v for k, v in env.items() if "MODEMLAB" not in k} | {"TMPDIR": str(far["cwd"])}
    file = tmp_path / "scheduler.json"
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    started = [start("dask", "scheduler", *loopback, "--port", 0, "--scheduler-file", file, **far)]
    try:
        until(lambda: file.exists() and file.read_text().strip().endswith("}"), *started)
        address = json.loads(file.read_text())["address"]
        for options in (["--nthreads", 1, "--no-nanny"], ["--nthreads", 2]):
            started.append(start("dask", "worker", address, *loopback, *options, **far))
        with distributed.Client(address, timeout=300) as client:
            client.wait_for_workers(2, timeout=300)
        run = command(f"tiny --class class --out out --cluster {address}", env=env)
        started.append(run)
        until(lambda: done(room.out), run)
        shutil.move(room.course, tmp_path / "hidden")  # The workers never needed it.
        started[1].kill()
        assert len(done(room.out)) < 12
        said = run.communicate()[0]
        assert run.returncode == 0, said
        shutil.move(tmp_path / "hidden", room.course)
        command("tiny --class class --out local --jobs 1", env=env).communicate()
        assert len(done(room.out)) == 12
        for path in done(room.out):
            local = tmp_path / "local" / path.relative_to(room.out)
            assert path.read_text("utf-8") == local.read_text("utf-8")

        personal_class(room, monkeypatch)
        words = f"essay --class own --roster roster.csv --out own_out --cluster {address}"
        said = command(words, env=env | {"MODEMLAB_SECRET": "first"}).communicate()[0]
        assert "a_1: 100/100" in said
        (tmp_path / "copy" / "modemlab" / "newer.py").touch()
        run = command(words, env=env)
        assert "Install the same on both" in run.communicate()[0] and run.returncode == 3
    finally:
        for process in started:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        far["stdout"].close()
