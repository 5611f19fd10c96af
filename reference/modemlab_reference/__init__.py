"""Vectorised signal processing and closed-form theory, one topic a module. Secret.

This is a second implementation beside the model solutions, so each checks the other.
"""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
