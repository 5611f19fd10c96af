"""The report's figures, besides the BER."""

from codes import TWO_ERRORS, TWO_ROUNDS
from drawing import draw_tanner
from matplotlib.figure import Figure
from numpy.random import Generator

from modemlab import expect
from modemlab.calls import Student
from modemlab.plots import panels
from modemlab_grading.authoring import plot


@plot("Decoding, round by round")
def rounds(student: Student, reference: Student, rng: Generator) -> Figure:
    """A word with two errors, which every permitted rule corrects in the same two rounds.

    Circles are bits, and filled squares are the checks that fail. The words on the left come from
    your bit_flip with max_iter = 0, 1 and 2.
    """
    figure, axes = panels(3, 2, height=5.0)
    figure.subplots_adjust(left=0.02, right=0.98, bottom=0.02, wspace=0.12, hspace=0.3)
    edges = reference.tanner_edges(TWO_ROUNDS)
    for index, ax in enumerate(axes):
        done, side = divmod(index, 2)
        who, decoder = [("Yours", student), ("Reference", reference)][side]
        reply = expect(decoder.bit_flip(TWO_ROUNDS, TWO_ERRORS, done)).as_parts("c_hat", "success")
        word = expect(reply[0]).as_bits(len(TWO_ERRORS))
        title = f"{who}, after round {done}" if done else f"{who}, as received"
        draw_tanner(ax, edges, word, reference.syndrome(TWO_ROUNDS, word), title)
    return figure
