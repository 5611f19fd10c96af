"""The reference, under the names of the tasks."""

from modemlab_reference.ldpc import bit_flip, syndrome, tanner_edges

__all__ = ["bit_flip", "syndrome", "tanner_edges"]
