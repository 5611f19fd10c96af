"""The figures of a report."""

import hashlib
from collections.abc import Sequence
from functools import partial

import numpy as np

from modemlab import wire
from modemlab.ber import Curve
from modemlab.calls import Call, CallFailed, Runner, Student
from modemlab.checking.examples import derive_seed
from modemlab.errors import GraderFault
from modemlab.plots import ber_figure, png
from modemlab.results import ReportFigure
from modemlab.support.cache import Cache
from modemlab.values import numbers
from modemlab_grading.course.answer_key import Key
from modemlab_grading.engine.link import Measurement

BER_CAPTION = (
    "Bars are 95 % confidence intervals. The reference ran on the same bits and noise, and the "
    "loss is how much more signal your link needs to match it."
)
MAX_KEPT = 64

_images: Cache[bytes] = Cache(MAX_KEPT)


def ber_figures(measurements: Sequence[Measurement]) -> list[ReportFigure]:
    """Return a BER plot for each title that the sweeps name."""
    figures = []
    for index, title in enumerate(dict.fromkeys(m.sweep.figure for m in measurements)):
        shown = [m for m in measurements if m.sweep.figure == title]
        image = _ber_image([m.curve() for m in shown], shown[0].sweep.axis)
        file = f"ber{index + 1}.png" if index else "ber.png"
        figures.append(ReportFigure(file=file, title=title, caption=BER_CAPTION, png=image))
    return figures


def _ber_image(curves: list[Curve], axis: str) -> bytes:
    """On shared noise most correct solutions make the very same errors, and so the same plot."""
    return _images.get(repr((curves, axis)), lambda: png(ber_figure(curves, axis)))


def lab_figures(key: Key, runner: Runner, seed: int) -> list[ReportFigure]:
    """The lab's own plots. One that the student's functions cannot feed is left out."""
    figures = []
    for plot in key.plots:
        name = plot.draw.__name__
        rng = np.random.default_rng(derive_seed(seed, name))
        student = Student(runner)
        try:
            with np.errstate(all="ignore"):
                figure = plot.draw(student, Student(key.reference), rng)
                answers = _digest(student.log, key.model.records)
                image = _images.get((plot.draw, seed, answers), partial(png, figure))
        except GraderFault:
            raise
        except Exception as error:
            if not student.log:
                raise GraderFault(f"The plot {name} {_failure(error)}.") from error
            continue
        figures.append(
            ReportFigure(file=f"{name}.png", title=plot.title, caption=plot.caption, png=image)
        )
    return figures


def _digest(calls: Sequence[Call], records: wire.Records) -> bytes:
    """A hash of what the student's functions answered, to the seven digits of a float32.

    With the seed it decides the picture. Most right solutions differ only in later digits.
    """
    digest = hashlib.sha256()
    for call in calls:
        array = numbers(call.value)
        value = call.value if array is None else array.astype(np.complex64)
        digest.update(wire.dumps((call.name, value, bool(call.reply.problem)), records))
    return digest.digest()


def _failure(error: Exception) -> str:
    if isinstance(error, CallFailed) and error.call.reply.problem:
        problem = error.call.reply.problem
        return f"called the reference's {error.call.show([])}, which {problem.message}"
    return f"raised {error!r}"
