"""The freedoms of the qam lab that an audit does not reach: labellings beside a wrong mapper."""

import pytest

from helpers import graded, losing
from modemlab_grading.catalog import BUILT_IN, find_lab
from modemlab_grading.engine import Options

QAM = find_lab("qam", BUILT_IN)
LABELS = Options(link=False, figures=False, shrink=False, only=frozenset({"qam_map", "qam_demap"}))
OWN_LABELS = (QAM.secret / "variants" / "plain_loops.py").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("right", "wrong", "loser"),
    [
        ("    levels = []\n", "    raise NotImplementedError\n", "qam_map"),
        ("(2**width - 1)) * E)", "(2**width - 1)))", "qam_map"),
        ('"11", "10"]', '"10", "11"]', "qam_map"),
        ("[symbol.real, symbol.imag]", "[symbol.imag, symbol.real]", "qam_demap"),
    ],
    ids=["mapper unwritten", "mapper ignores E", "both in binary", "another Gray labelling"],
)
def test_one_mistake_in_the_labels_costs_one_task(right, wrong, loser):
    assert losing(graded({"qam.py": OWN_LABELS.replace(right, wrong)}, LABELS, QAM)) == {loser}
