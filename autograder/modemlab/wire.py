"""Plain data as bytes: the only form in which values enter or leave students' code.

A message is a 4-byte length, a JSON tree of that length, and then the raw contents of its
arrays in the order in which the tree names them. Decoding runs none of the sender's code.
"""

import json
import math
from collections.abc import Iterator, KeysView, Mapping, ValuesView
from itertools import islice
from numbers import Number
from typing import Any

import numpy as np

MAX_DEPTH = 16
MAX_ITEMS = 1_000_000
MAX_TREE_BYTES = 4_000_000
_NAMES = {np.dtype(code): np.dtype(code).name for code in "?bhilqBHILQefdFD"}
DTYPES = frozenset(_NAMES.values())
SCALARS = (bool, int, float, complex, np.number, np.bool_)
_DTYPES_BY_NAME = {name: np.dtype(name) for name in DTYPES}
_AS_IN_JSON = frozenset({type(None), bool, int, float, str})
_write_json = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode
_read_json = json.JSONDecoder().raw_decode

Records = Mapping[str, type]
"""Provided classes by name. Their instances travel as their attributes."""


class NotPlain(Exception):
    """The value is not plain data, or the bytes are not a message."""


def dumps(value: Any, records: Records | None = None) -> bytes:
    """Return a value as a message. Raises NotPlain for anything but plain data and `records`."""
    buffers: list[bytes] = []
    tree = _write_json(_pack(value, records or {}, buffers, 0)).encode()
    return b"".join([len(tree).to_bytes(4, "big"), tree, *buffers])


def loads(data: bytes, records: Records | None = None) -> Any:
    """Return the value that a message holds. Raises NotPlain if the bytes are no message."""
    size = int.from_bytes(data[:4], "big")
    if size > MAX_TREE_BYTES:
        raise NotPlain("a value with too many parts")
    try:
        text = data[4 : 4 + size].decode()
        tree, end = _read_json(text)
        if end != len(text):
            raise ValueError("text after the tree")
        return _Reader(memoryview(data)[4 + size :], records or {}).unpack(tree, 0)
    except (ValueError, TypeError, KeyError, RecursionError, OverflowError) as error:
        raise NotPlain("a damaged message") from error


def _pack(value: Any, records: Records, buffers: list[bytes], depth: int) -> Any:
    """The node for a value. Every call of a check passes here, so the common types come first."""
    if depth > MAX_DEPTH:
        raise NotPlain("a value that is nested too deeply")
    kind = type(value)
    if kind in _AS_IN_JSON:
        return value
    if kind is np.ndarray and value.dtype in _NAMES:
        buffers.append(value.tobytes())
        return ["array", _NAMES[value.dtype], value.shape]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, tuple):
        return ["tuple", _pack_each(value, records, buffers, depth)]
    if isinstance(value, bytes):
        buffers.append(value)
        return ["bytes", len(value)]
    return _pack_other(value, records, buffers, depth)


def _pack_each(items: Any, records: Records, buffers: list[bytes], depth: int) -> list[Any]:
    return [_pack(item, records, buffers, depth + 1) for item in items]


def _pack_other(value: Any, records: Records, buffers: list[bytes], depth: int) -> Any:
    def each(items: Any) -> list[Any]:
        return _pack_each(items, records, buffers, depth)

    if value is None or isinstance(value, (bool, int, float, str)):
        return value
    if type(value).__name__ in records and hasattr(value, "__dict__"):
        return ["record", type(value).__name__, each(vars(value).items())]
    if isinstance(value, Number):
        number = complex(value)  # type: ignore[call-overload]
        is_real = not isinstance(value, complex | np.complexfloating)
        return number.real if is_real else ["complex", number.real, number.imag]
    if isinstance(value, Mapping):
        return ["dict", each(value.items())]
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        if array.dtype not in _NAMES:  # Another byte order or precision, or not numbers at all.
            kinds = {"i": int, "u": int, "f": float, "c": complex}
            if array.dtype.kind not in kinds:
                return _pack(array.tolist(), records, buffers, depth + 1)
            array = array.astype(kinds[array.dtype.kind])
        return _pack(array, records, buffers, depth)
    if _is_collection(value):
        items = list(islice(value, MAX_ITEMS + 1))
        if len(items) > MAX_ITEMS:
            raise NotPlain(f"more than {MAX_ITEMS:,} items")
        if len(items) > 16 and all(issubclass(kind, SCALARS) for kind in set(map(type, items))):
            array = np.array(items)  # Much faster than one tree node for each number.
            if array.dtype in _NAMES:
                return ["numbers", _pack(array, records, buffers, depth)]
        return ["list", each(items)]
    raise NotPlain(f"an object of type {type(value).__name__}")


def _is_collection(value: Any) -> bool:
    listed = (list, set, frozenset, range, bytearray, Iterator, KeysView, ValuesView)
    return isinstance(value, listed) or type(value).__module__ in ("collections", "array")


class _Reader:
    def __init__(self, rest: memoryview, records: Records) -> None:
        self.rest = rest
        self.records = records

    def take(self, size: int) -> memoryview:
        if not 0 <= size <= len(self.rest):
            raise ValueError("short message")
        taken, self.rest = self.rest[:size], self.rest[size:]
        return taken

    def unpack(self, node: Any, depth: int) -> Any:
        if depth > MAX_DEPTH + 1:
            raise ValueError("too deep")
        if type(node) in _AS_IN_JSON:
            return node
        match node:  # The common nodes come first, and their patterns are the cheap ones.
            case ["tuple", items] if type(items) is list:
                return tuple(self.each(items, depth))
            case ["bytes", size] if type(size) is int:
                return bytes(self.take(size))
            case ["array", dtype, shape] if type(shape) is list:
                return self.array(dtype, shape)
            case ["list", list(items)]:
                return self.each(items, depth)
            case ["complex", float(real), float(imag)]:
                return complex(real, imag)
            case ["dict", list(items)]:
                return dict(self.each(items, depth))
            case ["numbers", ["array", str(dtype), [int(size)]]] if size <= MAX_ITEMS:
                return self.array(dtype, [size]).tolist()
            case ["record", str(name), list(items)]:
                record: Any = object.__new__(self.records[name])
                fields = dict(self.each(items, depth))
                vars(record).update({k: v for k, v in fields.items() if not hasattr(record, k)})
                return record
        raise ValueError("unknown node")

    def each(self, items: list[Any], depth: int) -> list[Any]:
        return [self.unpack(item, depth + 1) for item in items]

    def array(self, name: str, shape: list[Any]) -> Any:
        dtype = _DTYPES_BY_NAME[name]
        if len(shape) > 8:
            raise ValueError("not an array")
        for length in shape:
            if type(length) is not int or length < 0:
                raise ValueError("not an array")
        if 0 in shape:
            # An empty array takes no bytes, so nothing else bounds its number of rows.
            return np.empty(shape if math.prod(filter(None, shape)) <= MAX_ITEMS else 0, dtype)
        data = self.take(math.prod(shape) * dtype.itemsize)
        if name == "bool":
            return np.ndarray(shape, np.uint8, data) != 0
        return np.ndarray(shape, dtype, data).copy()
