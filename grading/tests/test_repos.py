"""Fetching students' repositories, with real git."""

import pickle
import shutil
import socket
from datetime import datetime, timedelta, timezone

import pytest

from modemlab.errors import UserError
from modemlab_grading.ci import git as git_module
from modemlab_grading.ci import repos
from modemlab_grading.ci.remote import parse_remote
from modemlab_grading.ci.repos import fetch_class
from pushing import ENVIRONMENT, TOKEN, Repo, git, mock_github, write_list


@pytest.fixture(autouse=True)
def plain_git(monkeypatch):
    for name, value in ENVIRONMENT.items():
        monkeypatch.setenv(name, value)
    monkeypatch.delenv("MODEMLAB_TOKEN", raising=False)


@pytest.fixture
def fetch(tmp_path):
    def fetch(url, ref=""):
        (handin,) = fetch_class(
            write_list(tmp_path / "r.csv", student01=(url, ref)), tmp_path / "out"
        )
        return handin

    return fetch


def stored(folder):
    return b"".join(path.read_bytes() for path in folder.rglob("*") if path.is_file())


@pytest.mark.parametrize(
    "options",
    [{"branch": "trunk"}, {"branch": "lab-1", "default": "master"}, {"hashes": "sha256"}],
    ids=["any name", "a HEAD that was never pushed", "sha256"],
)
def test_the_default_branch_is_read(tmp_path, fetch, options):
    commit = Repo(tmp_path, "a", **options).push({"src/qpsk é.py": "x = 1\r\n"})
    handin = pickle.loads(pickle.dumps(fetch("a.git")))  # Relative to the list.
    assert (handin.commit, handin.read().files) == (commit, {"src/qpsk é.py": b"x = 1\r\n"})


def test_a_ref_is_a_branch_a_tag_or_a_commit(tmp_path, fetch):
    repo = Repo(tmp_path, "a")
    first, tagged = repo.push({"f": "1"}), repo.push({"f": "2"})
    git(repo.bare, "tag", "-am", "Final", "final", tagged)
    main, side = repo.push({"f": "3"}), repo.push({"f": "4"}, "side")
    git(repo.bare, "branch", first, side)  # A branch that is named like the pinned commit.
    wanted = {"": main, "side": side, "final": tagged, first: first, first[:8]: first}
    assert {ref: fetch(repo.bare, ref).commit for ref in wanted} == wanted
    assert "no branch or tag --upload-pack=x" in fetch(repo.bare, "--upload-pack=x").problem


def test_the_time_is_when_the_commit_was_first_seen(tmp_path, fetch, monkeypatch):
    repo, start = Repo(tmp_path, "a"), datetime.now(timezone.utc) - timedelta(seconds=1)
    forged = dict.fromkeys(["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"], "2001-01-01T00:00:00Z")
    first = repo.push({"f": "1"}, **forged)
    seen = fetch(repo.bare).submitted_at
    assert seen >= start

    class Tomorrow(datetime):
        @classmethod
        def now(cls, tz=None):
            return seen + timedelta(days=1)

    monkeypatch.setattr(repos, "datetime", Tomorrow)
    repo.push({"f": "2"}, **forged)
    assert fetch(repo.bare).submitted_at == seen + timedelta(days=1)
    git(repo.bare, "update-ref", "refs/heads/main", first)
    shutil.rmtree(tmp_path / "out/.repos/copies")
    again = fetch(repo.bare)
    assert (again.submitted_at, again.read().files) == (seen, {"f": b"1"})


def test_a_graded_commit_outlives_its_repository(tmp_path, fetch):
    repo = Repo(tmp_path, "a")
    commit = repo.push({"f": "1"})
    fetch(repo.bare)
    shutil.rmtree(repo.bare)
    assert fetch(repo.bare, commit).read().files == {"f": b"1"}


def test_a_bad_repository_stops_no_other(tmp_path, monkeypatch):
    monkeypatch.setattr(git_module, "SECONDS", 2)
    good, empty, two = (Repo(tmp_path, name, "a", "x") for name in ("good", "empty", "two"))
    good.push({"f": "1"}), two.push({"f": "1"}), two.push({}, "b")
    with socket.socket() as closed, socket.create_server(("127.0.0.1", 0)) as silent:
        closed.bind(("127.0.0.1", 0))
        closed_url, silent_url = (
            f"http://127.0.0.1:{s.getsockname()[1]}/a" for s in (closed, silent)
        )
        urls = {"closed": closed_url, "silent": silent_url, "gone": "gone.git", "blank": ""}
        file = write_list(
            tmp_path / "r.csv", **urls, empty=empty.bare, two=two.bare, good=good.bare
        )
        *bad, last = fetch_class(file, tmp_path / "out")
    reasons = [
        "connect",
        "no end after 2 s",
        "not appear to be a git",
        "url is missing",
        "empty",
        "branches: a, b",
    ]
    for handin, reason in zip(bad, reasons, strict=True):
        assert handin.read is None and reason in handin.problem
    assert last.read().files == {"f": b"1"}


def test_no_hook_filter_submodule_or_link_is_followed(tmp_path, fetch, monkeypatch):
    repo, inner, ran = Repo(tmp_path, "a"), Repo(tmp_path, "inner"), tmp_path / "ran"
    inner.push({"inner.py": "1"})
    git(repo.clone, "-c", "protocol.file.allow=always", "submodule", "add", inner.bare, "sub")
    (repo.clone / "link.py").symlink_to(inner.clone / "inner.py")
    repo.push({".gitattributes": "* filter=x export-ignore ident", "qpsk.py": "$Id$"})
    (tmp_path / "hooks").mkdir()
    for name in ("reference-transaction", "post-checkout"):
        (tmp_path / "hooks" / name).write_text(f"#!/bin/sh\ntouch {ran}\n")
        (tmp_path / "hooks" / name).chmod(0o755)
    (tmp_path / "config").write_text(
        f'[core]\nhooksPath = {tmp_path}/hooks\n[filter "x"]\nsmudge = touch {ran}\n'
        "[submodule]\nrecurse = true\n[protocol]\nallow = always\n"
    )
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "config"))
    submission = fetch(repo.bare).read()
    assert submission.files == {"qpsk.py": b"$Id$"} and len(submission.notes) == 2
    assert fetch(f"ext::touch {ran}").problem and not ran.exists()


def test_a_tree_that_repeats_itself_is_refused(tmp_path, fetch):
    repo = Repo(tmp_path, "a")
    tree = git(repo.bare, "mktree", input="")
    for _ in range(12):
        tree = git(
            repo.bare, "mktree", input="".join(f"040000 tree {tree}\td{n}\n" for n in range(10))
        )
    git(
        repo.bare,
        "update-ref",
        "refs/heads/main",
        git(repo.bare, "commit-tree", "-m", "Deep", tree),
    )
    assert "far too many files" in fetch(repo.bare).read().refused


def test_a_stopped_fetch_blocks_no_later_one(tmp_path, fetch):
    repo = Repo(tmp_path, "a")
    repo.push({"f": "1"}), fetch(repo.bare)
    (tmp_path / "out/.repos/copies/student01.git/shallow.lock").touch()
    assert repo.push({"f": "2"}) == fetch(repo.bare).commit


@pytest.mark.parametrize(
    "login", [f"user:{TOKEN}@", f"{TOKEN}@", ""], ids=["password", "name", "variable"]
)
def test_a_credential_opens_the_repository_and_is_kept_nowhere(tmp_path, fetch, monkeypatch, login):
    commit = Repo(tmp_path / "course", "a").push({"f": "1"})
    (tmp_path / "config").write_text(f"[credential]\nhelper = store --file {tmp_path}/out/stored\n")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "config"))
    with mock_github(tmp_path) as hub:
        if not login:
            monkeypatch.setenv("MODEMLAB_TOKEN", TOKEN)
            monkeypatch.setenv("MODEMLAB_SERVER", hub.url)
        handin = fetch(hub.url.replace("://", f"://{login}") + "/course/a.git")
    assert handin.commit == commit
    assert TOKEN.encode() not in stored(tmp_path / "out") + pickle.dumps(handin)


def test_a_refused_password_is_not_repeated(tmp_path, fetch):
    with mock_github(tmp_path) as hub:
        for password in ("wrong%21word", "wrong/word"):
            problem = fetch(hub.url.replace("://", f"://user:{password}@") + "/a.git").problem
            assert problem and "wrong" not in problem and "word" not in problem


def test_the_token_goes_to_its_own_server_alone(tmp_path, fetch, monkeypatch):
    Repo(tmp_path, "a").push({"f": "1"})
    with mock_github(tmp_path) as hub, mock_github(tmp_path) as other:
        monkeypatch.setenv("MODEMLAB_TOKEN", TOKEN)
        monkeypatch.setenv("MODEMLAB_SERVER", hub.url)
        hub.moved_to = other.url
        assert fetch(f"{other.url}/a.git").problem and fetch(f"{hub.url}/a.git").problem
    assert len(other.credentials) >= 2 and not any(other.credentials)


def test_addresses_are_split_from_their_credentials(tmp_path):
    cases = {
        "https://name@example.com/a/b.git": ("https://name@example.com/a/b.git", "example.com", ""),
        "https://n:p%40w@Example.com:8443/a@b?x=y": (
            "https://example.com:8443/a@b",
            "example.com",
            "p@w",
        ),
        "ssh://git:pw@example.com:22/a/b": ("ssh://git@example.com:22/a/b", "example.com", ""),
        "git@example.com:a/b.git": ("git@example.com:a/b.git", "example.com", ""),
        "../b.git": (str(tmp_path.parent / "b.git"), "", ""),
    }
    for text, wanted in cases.items():
        remote = parse_remote(text, tmp_path)
        assert (remote.url, remote.host, remote.secret) == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("student,url\n", "lists no repository"),
        ("student,url\nab,x\nAB,y\n", "line 3: AB is listed twice"),
        ("student,url\n,x\n", "line 2: the student is missing"),
        ("name,address\na,x\n", "student and url"),
    ],
)
def test_a_bad_list_is_explained(tmp_path, text, message):
    (tmp_path / "r.csv").write_text(text)
    with pytest.raises(UserError, match=message):
        fetch_class(tmp_path / "r.csv", tmp_path / "out")


def test_damaged_times_are_never_replaced_in_silence(tmp_path, fetch):
    repo = Repo(tmp_path, "a")
    repo.push({"f": "1"}), fetch(repo.bare)
    (tmp_path / "out/.repos/seen/student01.json").write_text("{")
    with pytest.raises(UserError, match="lateness depends on it"):
        fetch(repo.bare)
