"""Real git repositories, a stand-in for GitHub on loopback, and workflows run step by step."""

import base64
import json
import os
import re
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import yaml

TOKEN = "github_pat_0123456789abcdefghijklmnopqrstuvwxyz"
ENVIRONMENT = {
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
    "no_proxy": "127.0.0.1",
    "NO_PROXY": "127.0.0.1",
}


def git(folder, *arguments, input=None, **more):
    identity = ["-c", "user.name=student01", "-c", "user.email=student01@example.com"]
    command = ["git", "-C", str(folder), *identity, *map(str, arguments)]
    environment = {**os.environ, **ENVIRONMENT, **more}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, input=input)
    assert not done.returncode, done.stderr
    return (done.stdout + done.stderr).strip()


class Repo:
    """A bare repository, and a student's clone of it."""

    def __init__(self, folder, name, branch="main", default=None, hashes="sha1"):
        self.bare, self.clone, self.branch = folder / f"{name}.git", folder / name, branch
        folder.mkdir(parents=True, exist_ok=True)
        git(
            folder,
            "init",
            "--bare",
            "-b",
            default or branch,
            f"--object-format={hashes}",
            self.bare,
        )
        git(folder, "init", "-b", branch, f"--object-format={hashes}", self.clone)

    def push(self, files, branch=None, **more):
        """Commit the files, and return the hash. `printed` is what the student's terminal shows."""
        for name, data in files.items():
            (self.clone / name).parent.mkdir(parents=True, exist_ok=True)
            (self.clone / name).write_bytes(data.encode() if isinstance(data, str) else data)
        git(self.clone, "add", "--all")
        git(self.clone, "commit", "--allow-empty", "-m", "Work", **more)
        target = f"HEAD:refs/heads/{branch or self.branch}"
        self.printed = git(self.clone, "push", "--force", self.bare, target)
        return git(self.clone, "rev-parse", "HEAD")


def write_list(path, **urls):
    """A value is a url, or a url and a ref."""
    rows = [[name, *(url if isinstance(url, tuple) else [url])] for name, url in urls.items()]
    path.write_text("student,url,ref\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


class Handler(BaseHTTPRequestHandler):
    """Git over HTTP, and the calls for repositories and commit comments as GitHub documents them."""

    def log_message(self, *arguments):
        pass

    def answer(self, status, body=None, headers=()):
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in {**dict(headers), "Content-Length": len(data)}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(data)

    def serve(self):
        self.data = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.credentials.append(self.headers.get("Authorization"))
        self.answer(*(self.api() if self.path.startswith("/api/v3/") else self.git()))

    do_GET = do_POST = do_PATCH = serve

    def git(self):
        if self.server.moved_to:
            return 301, b"", {"Location": self.server.moved_to + self.path}
        given = base64.b64decode(self.headers.get("Authorization", "")[6:]).decode()
        if not given:
            return 401, b"", {"WWW-Authenticate": 'Basic realm="GitHub"'}
        if given.partition(":")[2] != TOKEN:
            return 403, f"Denied: {given}".encode(), {"Content-Type": "text/plain"}
        path, _, query = self.path.partition("?")
        environment = {
            "PATH": os.environ["PATH"],
            "GIT_PROJECT_ROOT": str(self.server.folder),
            "GIT_HTTP_EXPORT_ALL": "1",
            "GIT_PROTOCOL": self.headers.get("Git-Protocol", ""),
            "PATH_INFO": path,
            "QUERY_STRING": query,
            "REQUEST_METHOD": self.command,
            "CONTENT_TYPE": self.headers.get("Content-Type", ""),
        }
        done = subprocess.run(
            ["git", "http-backend"], input=self.data, capture_output=True, env=environment
        )
        head, _, body = done.stdout.partition(b"\r\n\r\n")
        headers = dict(line.split(": ", 1) for line in head.decode().split("\r\n"))
        return int(headers.pop("Status", "200")[:3]), body, headers

    def api(self):
        hub, path = self.server, self.path.removeprefix("/api/v3/")
        hub.calls.append(self.command)
        if hub.next_answers and (planned := hub.next_answers.pop(0)):
            return planned
        if self.headers.get("Authorization") != f"Bearer {TOKEN}":
            return 401, {"message": "Bad credentials"}
        if (
            not self.headers.get("User-Agent")
            or self.headers["X-GitHub-Api-Version"] != "2022-11-28"
        ):
            return 400, {"message": "Bad request"}
        if hub.quota and (refusal := hub.quota.spend()):
            return refusal
        status, body, *headers = self.route(path)
        return status, body, {**dict(*headers), **(hub.quota.headers() if hub.quota else {})}

    def route(self, path):
        hub = self.server
        name, rest = re.fullmatch(r"repos/([^/]+/[^/]+)(.*)", path).groups()
        if name in hub.renamed:
            location = f"{hub.url}/api/v3/repos/{hub.renamed[name]}{rest}"
            return 301 if self.command == "GET" else 307, {}, {"Location": location}
        if not (hub.folder / f"{name}.git").exists():
            return 404, {"message": "Not Found"}
        if self.command == "GET":
            return 200, {"full_name": name, "private": name not in hub.public}
        body = json.loads(self.data)["body"]
        if len(body) > 65536:
            return 422, {"message": "Validation Failed"}
        if self.command == "POST":
            hub.before_posting()
            commit = re.fullmatch(r"/commits/(\w+)/comments", rest)[1]
            if commit not in git(hub.folder / f"{name}.git", "rev-list", "--all"):
                return 422, {"message": f"No commit found for SHA: {commit}"}
            number = len(hub.calls)
            hub.comments[number] = {"id": number, "repo": name, "commit_id": commit, "body": body}
            return 201, hub.comments[number]
        if comment := hub.comments.get(int(rest.removeprefix("/comments/"))):
            comment["body"] = body
            return 200, comment
        return 404, {"message": "Not Found"}


class Quota:
    """The primary rate limit, on a clock that `sleep` moves."""

    def __init__(self, limit, seconds):
        self.limit, self.seconds, self.left, self.wait, self.refused = (
            limit,
            seconds,
            limit,
            seconds,
            0,
        )

    def sleep(self, seconds):
        self.wait -= seconds
        if self.wait <= 0:
            self.left, self.wait = self.limit, self.seconds

    def headers(self):
        reset = int(time.time() + self.wait) + 1
        return {
            "x-ratelimit-limit": self.limit,
            "x-ratelimit-remaining": self.left,
            "x-ratelimit-reset": reset,
        }

    def spend(self):
        if not self.left:
            self.refused += 1
            return 403, {"message": "API rate limit exceeded"}, self.headers()
        self.left -= 1
        return None


@contextmanager
def mock_github(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as hub:
        hub.folder, hub.url = folder, f"http://127.0.0.1:{hub.server_port}"
        hub.calls, hub.credentials, hub.next_answers = [], [], []
        hub.comments, hub.renamed, hub.public, hub.quota, hub.moved_to = {}, {}, set(), None, ""
        hub.before_posting = lambda: None
        threading.Thread(target=hub.serve_forever, args=[0.01], daemon=True).start()
        yield hub
        hub.shutdown()


def shell(script, folder, environment):
    """Run a step as a runner does. pip may use only what is installed."""
    inherited = {
        k: v for k, v in os.environ.items() if not k.startswith(("GITHUB_", "CI_", "MODEMLAB_"))
    }
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    offline = {"PIP_NO_INDEX": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1", "PATH": path}
    variables = {
        **inherited,
        **ENVIRONMENT,
        **offline,
        **{k: str(v) for k, v in environment.items()},
    }
    command = ["bash", "-e", "-c", script]
    return subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)


def run_workflow(file, checkout, variables, contexts=None):
    """Run each shell step of a GitHub workflow under its condition. Returns those that ran."""
    workflow, done = yaml.safe_load(file.read_text()), {}
    (job,) = workflow["jobs"].values()
    outcomes = {}
    for step in (step for step in job["steps"] if "run" in step):
        own = {**workflow.get("env", {}), **job.get("env", {}), **step.get("env", {})}
        own = {k: re.sub(r"\$\{\{ (.*) \}\}", lambda m: contexts[m[1]], v) for k, v in own.items()}
        known = {
            "success()": not any(result.returncode for result in done.values()),
            "always()": True,
            "!cancelled()": True,
            **{f"steps.{name}.outcome == 'success'": ok for name, ok in outcomes.items()},
            **{f"env.{name} == 'true'": value == "true" for name, value in own.items()},
        }
        runs = all(known[term] for term in step.get("if", "success()").strip("${ }").split(" && "))
        if runs:
            environment = {
                "GITHUB_ACTIONS": "true",
                "GITHUB_WORKSPACE": checkout,
                **own,
                **variables,
            }
            done[step["name"]] = shell(step["run"], checkout, environment)
        outcomes[step.get("id")] = runs and not done[step["name"]].returncode
    return done


def lint(file, schema):
    """Check a file against the published schema, and its scripts with ShellCheck."""
    checked = shell(f"check-jsonschema --builtin-schema {schema} {file.name}", file.parent, {})
    assert not checked.returncode, checked.stdout + checked.stderr
    jobs = yaml.safe_load(file.read_text())
    steps = [
        step["run"]
        for job in jobs.get("jobs", {}).values()
        for step in job["steps"]
        if "run" in step
    ]
    shellcheck("\n".join(f"(\n{step}\n)" for step in steps or jobs["public-checks"]["script"]))


def shellcheck(script):
    command = [str(Path(sys.executable).with_name("shellcheck")), "--shell=bash", "-"]
    checked = subprocess.run(command, input=script, capture_output=True, text=True)
    assert not checked.returncode, checked.stdout
