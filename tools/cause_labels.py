"""Counting how often the feedback names the real cause, for `blind.py` and `slips.py`.

That takes a reader. Each verdict is kept in `labels.toml` with a hash of the feedback that was
read, so the counts can be made again, and feedback that has changed since is counted as unread.
"""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from modemlab.support.toml_tables import tomllib

LABELS = Path(__file__).resolve().parents[1] / "grading" / "tests" / "blind" / "labels.toml"
MEANINGS = {
    "real": "Gives the real cause or place",
    "none": "Offers no cause",
    "guess": "Offers a wrong cause, worded as a guess",
    "false": "States a wrong cause as fact",
    "unread": "Has changed since it was labelled",
}


def print_labels(table: str, feedback: Mapping[str, Sequence[str]]) -> None:
    """Print how many cases have each label in this table, and a line to fill in for each unread."""
    labels = tomllib.loads(LABELS.read_text("utf-8")).get(table, {})
    counts: Counter[str] = Counter()
    for case, said in sorted(feedback.items()):
        digest = hashlib.sha256("\n".join(said).encode()).hexdigest()[:8]
        label, read = labels.get(case, ("unread", ""))
        if read != digest:
            label = "unread"
            print(f'To label in [{table}] of {LABELS.name}: "{case}" = ["?", "{digest}"]')
        counts[label] += 1
    for label, meaning in MEANINGS.items():
        print(f"{meaning}: {counts[label]} of {len(feedback)}.")
