"""The words that checks are written in. Everything in this package is public."""

from modemlab.checks import points
from modemlab.expect import expect, fail

__version__ = "0.1.0"
__all__ = ["expect", "fail", "points"]
