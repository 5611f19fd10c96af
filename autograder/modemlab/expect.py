"""`expect`: comparisons that are lenient about form and explain themselves.

A value is judged in stages (missing, type, shape, NaN, value), and the first stage that fails
gives the message.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NoReturn, TypeVar

import numpy as np

from modemlab.show import show
from modemlab.support.text import count
from modemlab.values import Array, fit, numbers

__all__ = ["Expectation", "Mismatch", "expect", "fail"]

R = TypeVar("R")

LONG = 8
"""An array with more values than this is cut short in a message."""


@dataclass(eq=False)
class Mismatch(AssertionError):
    """A check was not met."""

    expected: str
    """What was expected, in words or as a value. For `fail`, the whole message."""
    subject: "Expectation | None" = None
    detail: str = ""
    target: Array | None = None
    """The one right value, if there is one. General mistakes are recognised from it."""
    hint: str = ""

    def __str__(self) -> str:
        found = f"got {show(self.subject.value)}, expected " if self.subject else ""
        return f"{found}{self.expected} {self.detail}".strip()


def fail(message: str, hint: str = "") -> NoReturn:
    """Fail the check with a sentence of your own."""
    raise Mismatch(message, hint=hint)


def expect(value: Any, what: str = "", hint: str = "") -> "Expectation":
    """Judge a value.

    `what` names a value that was derived from the student's, as in "the mean energy". `hint` is
    shown on failure if no likelier cause is found.
    """
    return Expectation(value, what, hint)


@dataclass(frozen=True, eq=False)
class Expectation:
    """A value to be judged. Each method fails the check with a message, or else returns."""

    value: Any
    what: str = ""
    hint: str = ""

    def as_array(self, shape: int | tuple[int, ...] | None = None, real: bool = False) -> Array:
        """The value as a finite array of this shape, or 1-D of any length."""
        array = self._shaped((shape,) if isinstance(shape, int) else shape)
        if not real or array.dtype.kind != "c":
            return array
        if np.any(np.abs(array.imag) > 1e-9 * max(1.0, np.max(np.abs(array), initial=0))):
            self._reject("real values")
        return array.real

    def as_number(self) -> float:
        """Return the value as one finite real number."""
        if isinstance(self.value, float) and math.isfinite(self.value):
            return float(self.value)
        return float(self.as_array((), real=True))

    def as_whole_number(self) -> int:
        """Return the value as an int. A float such as 3.0 will do."""
        number = self.as_number()
        if abs(number - round(number)) > 1e-9:
            self._reject("a whole number")
        return round(number)

    def as_bits(self, shape: int | tuple[int, ...] | None = None) -> Array:
        """Return the value as an array of 0 and 1 with this shape, or 1-D of any length."""
        array = self.as_array(shape, real=True)
        if not ((array == 0) | (array == 1)).all():
            self._reject("bits, each 0 or 1")
        return array.astype(int)

    def as_parts(self, *names: str) -> list[Any]:
        """The parts of a value such as `(basis, coords)`."""
        value = self.value
        is_sequence = isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0
        if not is_sequence or len(value) != len(names):
            self._reject(f"{len(names)} values: ({', '.join(names)})")
        return list(value)

    def as_instance(self, kind: type[R]) -> R:
        """Return the value, which must be of this class."""
        if not isinstance(self.value, kind):
            self._reject(f"a {kind.__name__}")
        return self.value

    def to_equal(self, expected: Any) -> None:
        """For whole numbers, bits and text."""
        if not isinstance(expected, str):
            self.to_be_close(expected, atol=1e-9)
        elif self.as_instance(str) != expected:
            self._reject(show(expected))

    def to_be_close(self, expected: Any, atol: float = 1e-6, rtol: float = 0.0) -> None:
        """Each value is within atol + rtol·|expected|."""
        target = np.asarray(expected)
        actual = self._shaped(target.shape, target)
        wrong = ~(np.abs(actual - target) <= atol + rtol * np.abs(target))
        if not wrong.any():
            return
        first = tuple(np.argwhere(wrong)[0].tolist())
        digits = 4 if show(actual[first]) != show(target[first]) else 10
        detail = ""
        if target.size > 4 or digits > 4:
            place = f"At index {', '.join(map(str, first))} it" if first else "It"
            got, wanted = (show(x[first], digits=digits) for x in (actual, target))
            detail = f"{place} is {got}, not {wanted}. {_extent(wrong)}".strip()
        margin = f" (to within {show(atol)})" if atol > 1e-5 and not rtol else ""
        self._reject(show(expected) + margin, detail, target)

    def to_be_angle(self, expected: float, atol: float) -> None:
        """Within atol radians, modulo 2π."""
        target = np.asarray(expected)
        self._shaped((), target)
        if abs(math.remainder(self.as_number() - expected, 2 * math.pi)) > atol + 1e-9:
            self._reject(f"{show(expected)} (to within {show(atol)} rad, modulo 2π)", "", target)

    def to_be_one_of(self, choices: Iterable[Any], atol: float = 1e-9) -> None:
        """The value is within `atol` of one of the choices, which all have the same shape."""
        targets = [np.asarray(choice) for choice in choices]
        if len(targets) == 1:
            return self.to_be_close(targets[0], atol)
        actual = self._shaped(targets[0].shape)
        if not any(np.all(np.abs(actual - target) <= atol) for target in targets):
            self._reject(" or ".join(show(target) for target in targets[:4]))
        return None

    def to_be_at_most(self, limit: float) -> None:
        """The value is a number that is no larger than `limit`."""
        if self.as_number() > limit:
            self._reject(f"at most {show(limit)}")

    def to_be_at_least(self, limit: float) -> None:
        """The value is a number that is no smaller than `limit`."""
        if self.as_number() < limit:
            self._reject(f"at least {show(limit)}")

    def to_be_between(self, low: float, high: float) -> None:
        """The value is a number from `low` to `high`, both included."""
        if not low <= self.as_number() <= high:
            self._reject(f"between {show(low)} and {show(high)}")

    def _shaped(self, shape: tuple[int, ...] | None, target: Array | None = None) -> Array:
        array = numbers(self.value)
        if array is None:
            self._reject("a number" if shape == () else "an array of numbers", "", target)
        shape = (array.size,) if shape is None else shape
        fitted = fit(array, shape)
        if fitted is None:
            found = f"It has {_describe(array.shape)}."
            self._reject(_describe(shape) if shape else "a single number", found, target)
        if not np.isfinite(fitted).all():
            first = int(np.flatnonzero(~np.isfinite(fitted))[0])
            detail = f"At index {first} it is {show(fitted.flat[first])}." if shape else ""
            self._reject("finite values" if target is None else show(target), detail, target)
        return fitted

    def _reject(self, expected: str, detail: str = "", target: Array | None = None) -> NoReturn:
        raise Mismatch(expected, self, detail, target, self.hint)


def _extent(wrong: Array) -> str:
    """How much of a long array is wrong, and where: all, an edge, or a few points."""
    places, total = np.flatnonzero(wrong), wrong.size
    if total <= LONG:
        return ""
    if len(places) == total:
        return f"All {total:,} values differ."
    if len(places) == 1:
        return f"That is the only one of {total:,} that differs."
    said = f"{len(places):,} of {total:,} values differ"
    edge = max(total // 10, 2)
    at_start, at_end = places < edge, places >= total - edge
    if wrong.ndim > 1:
        return f"{said}."
    if at_start.all():
        return f"{said}, all near the start."
    if at_end.all():
        return f"{said}, all near the end."
    if (at_start | at_end).all():
        return f"{said}, all near the two ends."
    if len(places) == total - places[0]:
        return f"{said}: all from there on."
    return f"{said}, at a few single points." if len(places) <= edge else f"{said}."


def _describe(shape: tuple[int, ...]) -> str:
    return f"shape {shape}" if len(shape) > 1 else count(math.prod(shape), "value")
