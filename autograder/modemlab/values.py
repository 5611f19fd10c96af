"""Reading a returned value leniently: lists, tuples, bools, rows and columns are all numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

__all__ = ["Array", "alike", "fit", "numbers"]

Array = NDArray[Any]
"""A NumPy array of any shape and type."""


def numbers(value: Any) -> Array | None:
    """The value as a float or complex array, or None if it does not consist of numbers."""
    try:
        array = np.asarray(value)
    except ValueError:  # Ragged: perhaps scalars mixed with arrays of one element.
        parts = [numbers(part) for part in value]
        singles = [part.item() for part in parts if part is not None and part.size == 1]
        return np.array(singles) if len(singles) == len(parts) else None
    if array.dtype.kind not in "biufc":
        return None
    return array.astype(complex if array.dtype.kind == "c" else float)


def fit(array: Array, shape: tuple[int, ...]) -> Array | None:
    """The array in this shape, if the two differ only by axes of length 1."""
    if array.shape == shape:
        return array
    if array.size == 0 and 0 in shape:
        return array.reshape(shape)
    same = [n for n in array.shape if n != 1] == [n for n in shape if n != 1]
    return array.reshape(shape) if same else None


def alike(a: Any, b: Any, tolerance: float = 1e-6) -> bool:
    """Whether two values are the same, up to their form and rounding."""
    x, y = numbers(a), numbers(b)
    if x is not None and y is not None:
        x = fit(x, y.shape)
        return x is not None and _are_close(x, y, tolerance)
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(alike(p, q, tolerance) for p, q in zip(a, b, strict=True))
    if type(a) is not type(b) or isinstance(a, np.ndarray):
        return False
    if hasattr(a, "__dict__"):
        a, b = vars(a), vars(b)
    if isinstance(a, dict):
        return a.keys() == b.keys() and all(alike(a[key], b[key], tolerance) for key in a)
    return bool(a == b)


def _are_close(x: Array, y: Array, tolerance: float) -> bool:
    if np.isfinite(x).all() and np.isfinite(y).all():  # The usual case, at a fifth of the cost.
        scale = np.abs(y).max(initial=1e-6)
        with np.errstate(over="ignore"):
            return bool(np.abs(x - y).max(initial=0) <= tolerance * scale)
    scale = np.max(np.abs(y[np.isfinite(y)]), initial=1e-6)
    return np.allclose(x, y, 0, tolerance * scale, equal_nan=True)


def size(value: Any) -> int:
    """How many numbers a value holds. The smallest failing input is the one with the fewest."""
    if isinstance(value, list | tuple):
        return sum(map(size, value))
    if isinstance(value, np.ndarray):
        return value.size
    return size(list(vars(value).values())) if hasattr(value, "__dict__") else 1
