"""The reference, under the names of the tasks."""

from modemlab_reference.turbo import bcjr, rsc_parity, turbo_decode

__all__ = ["bcjr", "rsc_parity", "turbo_decode"]
