"""Grading pushed work: git repositories, GitHub, a server's hook and Gradescope."""
