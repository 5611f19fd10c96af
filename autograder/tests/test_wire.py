import json
from collections import deque
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

from modemlab import wire

quick = settings(max_examples=150, deadline=None, database=None)

SCALARS = st.none() | st.booleans() | st.integers() | st.text() | st.binary()
SCALARS |= st.floats(allow_nan=False) | st.complex_numbers(allow_nan=False)
VALUES = st.recursive(
    SCALARS,
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.tuples(inner, inner)
        | st.dictionaries(st.text(), inner, max_size=3)
    ),
    max_leaves=8,
)


def trip(value, records=None):
    return wire.loads(wire.dumps(value, records), records)


def message(tree, data=b""):
    text = json.dumps(tree).encode()
    return len(text).to_bytes(4, "big") + text + data


@seed(1)
@quick
@given(VALUES)
def test_plain_values_come_back_equal(value):
    assert trip(value) == value


@seed(1)
@quick
@given(
    arrays.arrays(st.sampled_from(sorted(wire.DTYPES)), arrays.array_shapes(min_dims=0, min_side=0))
)
def test_arrays_keep_their_type_shape_and_values(array):
    back = trip(array.T)
    assert (back.dtype, back.shape) == (array.dtype, array.T.shape)
    assert np.array_equal(back, array.T, equal_nan=True)


@seed(1)
@quick
@given(VALUES, st.integers(0, 200), st.binary(max_size=4))
def test_a_damaged_message_gives_a_value_or_one_kind_of_error(value, place, junk):
    data = wire.dumps([value, np.arange(3.0)])
    try:
        back = wire.loads(data[:place] + junk + data[place + 1 :])
    except wire.NotPlain:
        return
    assert wire.dumps(back)


@pytest.mark.parametrize(
    ("value", "plain"),
    [
        (range(3), [0, 1, 2]),
        (iter([1, 2]), [1, 2]),
        (deque([1]), [1]),
        (Fraction(1, 2), 0.5),
        (np.float32(0.5), 0.5),
        (np.longdouble(0.5), 0.5),
        (np.array([(1, 2.5)], dtype="i4,f8")[0], (1, 2.5)),
        (np.array([1, "a"], dtype=object), [1, "a"]),
        ([np.int8(1)] * 20, [1] * 20),
    ],
)
def test_other_forms_become_plain(value, plain):
    assert trip(value) == plain


def test_a_subclass_loses_its_behaviour():
    class AlwaysEqual(float):
        def __eq__(self, other):
            return True

    assert trip(AlwaysEqual(1)) != 2


@pytest.mark.parametrize("value", [object(), len, {"a": print}, iter(int, 1)])
def test_objects_are_refused(value):
    with pytest.raises(wire.NotPlain):
        wire.dumps(value)


@pytest.mark.parametrize(
    "tree",
    [
        ["array", "object", [1]],
        ["array", "float64", [10**9]],
        ["array", "float64", [-1]],
        ["record", "Popen", []],
        ["dict", [["tuple", [["list", []], 1]]]],
        {"a": 1},
    ],
)
def test_forged_messages_are_refused(tree):
    with pytest.raises(wire.NotPlain):
        wire.loads(message(tree, bytes(8)))


def test_an_empty_array_cannot_claim_endless_rows():
    assert len(wire.loads(message(["array", "float64", [10**12, 0]]))) == 0


def test_a_record_carries_attributes_but_cannot_replace_methods():
    class Wave:
        def signal(self):
            return self.samples

    wave = Wave()
    wave.samples, wave.signal = [1, 2], "forged"
    assert trip(wave, {"Wave": Wave}).signal() == [1, 2]
