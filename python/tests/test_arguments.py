"""axes, terms, method and "circular", and the kinds of operand, against SciPy and Python's int."""

import array
import ctypes
import itertools

import numpy as np
import pandas as pd
import pytest
import scipy.signal
from hypothesis import given, settings
from hypothesis import strategies as st
from test_convolution import MODES, MODULI, generators, objects, oracle

import exact_ntt
from exact_ntt import convolve, correlate

names = st.sampled_from(["convolve", "correlate"])
moduli = st.none() | st.sampled_from(MODULI)


def circular(name, a, b, axes):
    """The definition: each cell of b meets a, rolled along the axes."""
    b = np.flip(b, axes) if name == "correlate" else b
    total = 0
    for index in itertools.product(*(range(b.shape[axis]) for axis in axes)):
        cells = b
        for axis, place in zip(axes, index, strict=True):
            cells = cells.take([place], axis)
        total = total + np.roll(a, index, axes) * cells
    return total


@st.composite
def broadcasts(draw):
    """Some axes, and two shapes whose other axes broadcast."""
    rank = draw(st.integers(1, 4))
    axes = draw(st.lists(st.integers(0, rank - 1), min_size=1, unique=True))
    side = st.integers(1, [60, 12, 5, 4][rank - 1])
    pairs = []
    for axis in range(rank):
        n = draw(side)
        others = st.sampled_from([(n, n), (n, n), (1, n), (n, 1)])
        pairs.append((n, draw(side)) if axis in axes else draw(others))
    return [axis - rank * draw(st.booleans()) for axis in axes], *map(
        list, zip(*pairs, strict=True)
    )


@settings(max_examples=600)
@given(names, broadcasts(), st.sampled_from(MODES), generators, moduli)
def test_axes_are_those_of_fftconvolve(name, case, mode, rng, modulus):
    axes, *shapes = case
    a, b = (objects(rng, shape, -1000, 1000).astype(np.int64) for shape in shapes)
    function = getattr(exact_ntt, name)
    try:
        flipped = np.flip(b, axes) if name == "correlate" else b
        rounded = np.rint(scipy.signal.fftconvolve(a, flipped, mode, axes))
    except ValueError:
        with pytest.raises(ValueError, match="fit in the other"):
            function(a, b, mode, axes=axes)
        return
    expected = rounded.astype(np.int64).astype(object)
    result = function(a.tolist(), b.tolist(), mode, axes=axes, modulus=modulus)
    assert result == (expected % modulus if modulus else expected).tolist()
    assert function(a, b, mode, axes=axes).tolist() == expected.tolist()


@settings(max_examples=300)
@given(names, broadcasts(), generators, st.sampled_from([9, 63, 200]), moduli)
def test_circular(name, case, rng, bits, modulus):
    axes, *shapes = case
    a, b = (objects(rng, shape, -(2**bits), 2**bits - 1) for shape in shapes)
    expected = circular(name, a, b, axes)
    is_all = len(axes) == a.ndim
    result = getattr(exact_ntt, name)(
        a, b, "circular", axes=None if is_all else axes, modulus=modulus
    )
    assert result.tolist() == (expected % modulus if modulus else expected).tolist()


@settings(max_examples=500)
@given(names, st.sampled_from([*MODES, "circular"]), st.slices(90), generators, moduli)
def test_terms_are_a_slice_of_the_result(name, mode, terms, rng, modulus):
    bits = rng.choice([9, 63, 200])
    a, b = (objects(rng, [rng.randint(1, 70)], -(2**bits), 2**bits - 1) for _ in range(2))
    expected = circular(name, a, b, [0]) if mode == "circular" else oracle(name, a, b, mode)
    result = getattr(exact_ntt, name)(list(a), list(b), mode, terms=terms, modulus=modulus)
    assert result == (expected % modulus if modulus else expected)[terms].tolist()


def test_terms_that_are_not_wanted_cannot_overflow():
    a = np.array([1, 2**32])
    assert convolve(a, a, terms=slice(2)).tolist() == [1, 2**33]
    assert convolve(a, a[::-1], terms=slice(None, None, -2)).tolist() == [2**32, 2**32]
    assert convolve(a, a, terms=slice(10**30, None)).shape == (0,)
    with pytest.raises(OverflowError):
        convolve(a, a, terms=slice(2, 3))


@pytest.mark.parametrize("modulus", [None, 10**9 + 7, 2**100])
def test_valid_costs_only_its_terms(modulus):
    ones = np.ones((2,) * 20, np.int8)
    assert convolve(ones, 3 * ones, "valid", modulus=modulus).item() == 3145728


@pytest.mark.parametrize("method", ["auto", "direct", "fft"])
def test_each_method_is_exact(method):
    assert convolve([2**60, 1], [3, 1], "full", method) == [3 * 2**60, 2**60 + 3, 1]
    assert correlate([1, 2], [3], method=method) == [3, 6]


def test_long_rows_along_one_axis():
    a, b = np.random.default_rng(1).integers(-(2**20), 2**20, (2, 3, 5000))
    expected = [np.convolve(x, y) for x, y in zip(a, b, strict=True)]
    assert np.array_equal(convolve(a, b, axes=1), expected)
    assert np.array_equal(convolve(a.T, b.T, axes=0).T, expected)


GRID = np.arange(6).reshape(2, 3)


@pytest.mark.parametrize(
    ("make", "terms"),
    [
        (lambda: [np.True_, np.False_, np.array(True)], [1, 0, 1]),
        (lambda: iter([1, 2]), [1, 2]),
        (lambda: (map(abs, row) for row in ([1, -2], [-3, 4])), [[1, 2], [3, 4]]),
        (lambda: memoryview(GRID), GRID.tolist()),
        (lambda: memoryview(GRID.astype(">i2").T), GRID.T.tolist()),
        (lambda: [memoryview(np.array([2**64 - 1], ">u8"))], [[2**64 - 1]]),
        (lambda: memoryview(b"\x01\xff"), [1, 255]),
        (lambda: (ctypes.c_int16 * 2)(1, -2), [1, -2]),
        (lambda: array.array("Q", [2**63]), [2**63]),
        (lambda: [np.ma.array(3, mask=False)], [3]),
        (lambda: pd.Series([1, 2], dtype="Int64"), [1, 2]),
        (lambda: pd.DataFrame(GRID), GRID.tolist()),
    ],
)
def test_ordinary_values(make, terms):
    one = np.ones((1,) * np.ndim(terms), object)
    assert convolve(make(), one).tolist() == terms


def test_one_iterator_on_both_sides():
    terms = iter([1, 2])
    assert convolve(terms, terms) == [1, 4, 4]


@pytest.mark.parametrize("rank", [32, 33, 64])
def test_objects_in_many_dimensions(rank):
    a = np.array([2**70, 1], object).reshape((1,) * (rank - 1) + (2,))
    result = correlate(a, a)
    assert (result.ndim, result.ravel().tolist()) == (rank, [2**70, 2**140 + 1, 2**70])


@pytest.mark.parametrize(
    ("a", "options", "exception", "cause"),
    [
        ([1, np.ma.masked], {}, ValueError, "masked"),
        ([np.ma.array(3, mask=True)], {}, ValueError, "masked"),
        (np.array([1, np.ma.masked], object), {}, ValueError, "masked"),
        ([1, pd.NA], {}, ValueError, "missing"),
        (pd.Series([1, None], dtype="Int64"), {}, ValueError, "missing"),
        (pd.array([1, None], dtype="Int64"), {}, ValueError, "missing"),
        (memoryview(np.ones(2)), {}, TypeError, "format"),
        ([1], {"method": "ntt"}, ValueError, "'ntt'"),
        ([1], {"axes": 1}, ValueError, "out of range"),
        ([1], {"axes": -(2**70)}, ValueError, "out of range"),
        ([1], {"axes": []}, ValueError, "empty"),
        ([1], {"axes": [0, -1]}, ValueError, "twice"),
        ([1], {"axes": 0.0}, TypeError, "float"),
        ([1], {"terms": 2}, TypeError, "slice"),
        ([1], {"terms": slice(0, 1, 0)}, ValueError, "zero"),
        ([1], {"terms": slice(0.5)}, TypeError, "indices"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input(a, options, exception, cause):
    with pytest.raises(exception, match=cause):
        convolve(a, [1, 2], **options)


def test_bad_options_on_grids():
    with pytest.raises(ValueError, match="one dimension"):
        convolve(GRID, GRID, terms=slice(1))
    with pytest.raises(ValueError, match="broadcast"):
        convolve(GRID, GRID.T, axes=0)


def test_a_list_that_changes_while_it_is_read():
    class Shrinks:
        def __index__(self):
            terms.clear()
            return 1

    terms = [1, Shrinks(), 3]
    with pytest.raises(ValueError, match="ragged"):
        convolve(terms, [1])


@pytest.mark.parametrize("turns", [2, 3, 4])
@pytest.mark.parametrize("term", [2**61 - 1, 2**62 - 1, 2**62])
def test_circular_sums_at_the_edge_of_a_word(turns, term):
    assert convolve([term], [1] * turns, "circular") == [turns * term]
    assert convolve([[term] * 2] * 2, [[1] * 3] * 3, "circular") == [[9 * term] * 2] * 2
    assert convolve([term // 2] * 3, [1] * 5, "circular") == [5 * (term // 2)] * 3


def test_circular_does_not_repeat_a_for_a_long_b():
    column, row = np.arange(10**6).reshape(-1, 1), np.ones((1, 10**6), np.int8)
    assert np.array_equal(convolve(column, row, "circular"), 10**6 * column)


def test_tables_within_a_list():
    frame = pd.DataFrame([[7, 8], [9, 10]])
    assert convolve([frame, frame + 1], [[[1]]]) == [[[7, 8], [9, 10]], [[8, 9], [10, 11]]]


@pytest.mark.parametrize("modulus", [2**32, 998244353, 2**61 - 1])
@pytest.mark.parametrize("terms", [2**15 - 5, 2**15 - 4, 2**21 + 1])
def test_a_long_operand_by_a_short_one_is_shared_out(terms, modulus):
    a, b = np.random.default_rng(1).integers(0, 2**30, terms), np.array([5, 0, 2**20, 1, 7])
    assert np.array_equal(convolve(a, b, modulus=modulus), np.convolve(a, b) % modulus)
