"""Finding a mistake that nobody catalogued, by trying small edits of the student's own code.

An edit that passes every check shows where the mistake is and of what kind. The student is told
both, but never the edit. Only `search` runs in the grader; the rest runs in a worker.
"""
