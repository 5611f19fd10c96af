"""Support for the scripts in a handout, such as `simulation.py`."""

import sys
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from modemlab.errors import UserError
from modemlab.plots import png


def run(main: Callable[[], Mapping[str, Figure]]) -> None:
    """Save the figures that `main` returns under their file names, and show them if possible."""
    try:
        figures = main()
    except NotImplementedError as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        if "site-packages" in frame.filename:  # A library's error, not a stub.
            raise
        sys.exit(
            f"{frame.name} is not written yet. Write it, check it with pytest, and run this again."
        )
    except UserError as error:
        sys.exit(str(error))
    for name, figure in figures.items():
        Path(name).write_bytes(png(figure))
        print(f"Saved {name}")
    if sys.stdout.isatty() and plt.get_backend().lower() != "agg":
        for name in figures:
            plt.figure(name).add_axes((0, 0, 1, 1)).imshow(plt.imread(name))
            plt.axis("off")
        plt.show()
