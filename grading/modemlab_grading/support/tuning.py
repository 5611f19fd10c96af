"""Settings under which many small NumPy jobs run fastest."""

import gc

TUNING = {
    # The cores are shared out by process, so threads would only compete.
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    # Memory that glibc gave back after each call would have to be faulted in again for the next.
    "MALLOC_MMAP_THRESHOLD_": str(2**24),
    "MALLOC_TRIM_THRESHOLD_": str(2**25),
    # An arena for each thread would count against a worker's memory limit.
    "MALLOC_ARENA_MAX": "1",
}
"""Environment variables. They must be set before NumPy is imported."""


def collect_garbage_less_often() -> None:
    """By default Python searches every 700 new objects, and imports alone make a million."""
    gc.set_threshold(50_000, 10, 10)
