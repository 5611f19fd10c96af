"""Running students' code where it can reach nothing. `docs/security.md` has the threat model.

In the grader: `launcher` starts workers, `supervisor` holds one to its limits, and `runner` calls
functions through it. Outside the grader: `zygote` forks workers, `confine` and `syscalls` lock
each one in, and `worker` is what then runs.
"""
