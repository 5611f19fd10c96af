"""The handout's figures. `modemlab build turbo` draws them."""

from matplotlib.figure import Figure

from modemlab_grading.diagrams import block_diagram


def iteration() -> Figure:
    return block_diagram(
        ["La for\ndecoder 1", "*bcjr\non Lp1", "keep the\nextrinsic", "into encoder\n2's order"],
        ["*bcjr\non Lp2", "keep the\nextrinsic", "back into\nu's order", "next La for\ndecoder 1"],
    )


FIGURES = [iteration]
