"""Values and students' text, made fit to be read."""

import re
from typing import Any

import numpy as np

_CONTROL = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def clean(text: str) -> str:
    """Remove what a terminal would obey, and what UTF-8 or XML cannot hold."""
    return _CONTROL.sub("", text)


def shorten(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 3] + "..."


def continued(sentence: str) -> str:
    """A sentence as the second part of another. A symbol such as I or Q keeps its case."""
    is_word = sentence[1:2].islower() or sentence.startswith("A ")
    return sentence[0].lower() + sentence[1:] if is_word else sentence


def count(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def _without_dust(values: Any) -> Any:
    """Rounding errors beside much larger values read better as 0."""
    if not isinstance(values, np.ndarray) or values.dtype.kind not in "fc":
        return values
    largest = np.max(np.abs(values[np.isfinite(values)]), initial=0)
    return np.where(np.abs(values) < 1e-14 * largest, 0, values)


def show(value: Any, items: int = 8, digits: int = 4) -> str:
    """Write a value as Python would read it, with at most `items` entries of each sequence."""
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and value.ndim == 0):
        value = value.item()
    if isinstance(value, float):
        return f"{value + 0.0:.{digits}g}" if not 1e3 <= abs(value) < 1e7 else f"{value:.8g}"
    if isinstance(value, complex):
        floor = 1e-12 * max(abs(value.real), abs(value.imag))
        real, imag = (0.0 if abs(x) < floor else x + 0.0 for x in (value.real, value.imag))
        if imag == 0:
            return show(real, items, digits)
        return f"{imag:.{digits}g}j" if real == 0 else f"{real:.{digits}g}{imag:+.{digits}g}j"
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple | np.ndarray):
        shown = items if len(value) <= items else max(items - 4, 2)
        parts = [show(item, items, digits) for item in _without_dust(value[:shown])]
        if len(value) > items:
            parts.append(f"... {len(value):,} in all")
        inner = shorten(", ".join(parts), 40 * items)
        return f"({inner})" if isinstance(value, tuple) else f"[{inner}]"
    if hasattr(value, "__dict__"):
        fields = [f"{k.lstrip('_')}={show(v, items, digits)}" for k, v in vars(value).items()]
        return f"{type(value).__name__}({shorten(', '.join(fields), 40 * items)})"
    return clean(shorten(repr(value), 12 * items))
