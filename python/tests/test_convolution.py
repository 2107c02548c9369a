"""convolve and correlate, against Python's int and SciPy's direct method."""

import array
import math
import random
from typing import Any, Literal

import numpy as np
import pytest
import scipy.signal
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.typing import NDArray

import exact_ntt
from exact_ntt import convolve, correlate

Array = NDArray[Any]
Mode = Literal["full", "same", "valid"]
Case = tuple[str, Mode, list[int], list[int]]

MODES: list[Mode] = ["full", "same", "valid"]
INTEGER_TYPES = [np.dtype(code) for code in np.typecodes["AllInteger"]]
MODULI = [1, 2, 10, 998244353, 2**61 - 1, 2**63, 2**63 + 1, 2**64 - 1, 2**64, 2**255 - 19]

generators = st.integers().map(random.Random)


@st.composite
def cases(draw: st.DrawFn) -> Case:
    """A function's name, a mode, and two shapes that suit it."""
    rank, mode = draw(st.integers(1, 3)), draw(st.sampled_from(MODES))
    sides = st.lists(st.integers(1, [90, 8, 4][rank - 1]), min_size=rank, max_size=rank)
    a, b = draw(sides), draw(sides)
    if mode == "valid":
        a, b = draw(st.permutations([list(map(min, a, b)), list(map(max, a, b))]))
    return draw(st.sampled_from(["convolve", "correlate"])), mode, a, b


def objects(rng: random.Random, shape: list[int], least: int, most: int) -> Array:
    cells = (rng.choice([least, most, rng.randint(least, most)]) for _ in range(math.prod(shape)))
    return np.fromiter(cells, object).reshape(shape)


def oracle(name: str, a: Array, b: Array, mode: Mode) -> Array:
    """The definition, on Python's int."""
    a, b = a.astype(object), (np.flip(b) if name == "correlate" else b).astype(object)
    full = np.zeros(np.add(a.shape, b.shape) - 1, object)
    for index, term in np.ndenumerate(b):
        full[tuple(map(slice, index, np.add(index, a.shape)))] += a * term
    valid = abs(np.subtract(a.shape, b.shape)) + 1
    shape = {"full": full.shape, "same": a.shape, "valid": valid}[mode]
    start = np.subtract(full.shape, shape) // 2
    return full[tuple(map(slice, start, start + shape))]


def rearranged(rng: random.Random, values: Array) -> Array:
    """The same values, with some other byte order, strides, alignment and flags."""
    dtype = values.dtype.newbyteorder(rng.choice(["<", ">", "="]))
    unaligned = np.zeros(values.nbytes + 1, np.uint8)[1:].view(dtype).reshape(values.shape)
    wide = np.zeros((*values.shape, 3), dtype)
    view = rng.choice([unaligned, wide[..., 1], np.flip(wide)[..., 0], wide[..., 0].copy("F")])
    view[...] = values
    view.flags.writeable = rng.random() < 0.5
    return view


def check(expected: Array, dtype: np.dtype[Any], call: Any) -> None:
    """The call gives these terms as dtype, or overflows exactly if one does not fit."""
    if dtype.kind != "O":
        limits = np.iinfo(dtype)
        if expected.min() < limits.min or expected.max() > limits.max:
            with pytest.raises(OverflowError, match="dtype=object"):
                call()
            return
    result = call()
    assert result.dtype == dtype
    assert result.tolist() == expected.tolist()
    assert result.flags.writeable


@settings(max_examples=300)
@given(cases(), generators)
def test_modes_are_those_of_scipy(case: Case, rng: random.Random) -> None:
    name, mode, *shapes = case
    a, b = (objects(rng, shape, -(2**20), 2**20).astype(np.int64) for shape in shapes)
    expected = getattr(scipy.signal, name)(a, b, mode, method="direct")
    check(expected, np.dtype(np.int64), lambda: getattr(exact_ntt, name)(a, b, mode))


@settings(max_examples=300)
@given(cases(), generators, st.none() | st.sampled_from(MODULI))
def test_lists_of_any_size(case: Case, rng: random.Random, modulus: int | None) -> None:
    name, mode, *shapes = case
    peaks = [2 ** rng.choice([0, 20, 31, 63, 64, 65, 300, 2000]) for _ in shapes]
    a, b = (objects(rng, s, rng.choice([-p, 0]), p - 1) for s, p in zip(shapes, peaks, strict=True))
    expected = oracle(name, a, b, mode) % modulus if modulus else oracle(name, a, b, mode)
    result = getattr(exact_ntt, name)(a.tolist(), b.tolist(), mode, modulus=modulus)
    assert result == expected.tolist()


@settings(max_examples=600)
@given(
    cases(),
    generators,
    st.none() | st.sampled_from(MODULI),
    st.none() | st.just(np.dtype(object)) | st.sampled_from([*INTEGER_TYPES, np.dtype(">i8")]),
)
def test_arrays_of_every_type_and_layout(
    case: Case, rng: random.Random, modulus: int | None, dtype: np.dtype[Any] | None
) -> None:
    def operand(shape: list[int]) -> Array:
        own = rng.choice([*INTEGER_TYPES, np.dtype(bool)])
        least, most = (0, 1) if own.kind == "b" else (np.iinfo(own).min, np.iinfo(own).max)
        shift = rng.choice([0, 0, 4, 36])
        return rearranged(rng, objects(rng, shape, least >> shift, most >> shift).astype(own))

    name, mode, *shapes = case
    a, b = map(operand, shapes)
    expected = oracle(name, a, b, mode) % modulus if modulus else oracle(name, a, b, mode)
    are_uint64 = a.dtype.name == b.dtype.name == "uint64"
    default = np.dtype(np.uint64 if are_uint64 else np.int64)
    function = getattr(exact_ntt, name)
    check(
        expected,
        default if dtype is None else dtype,
        lambda: function(a, b, mode, modulus=modulus, dtype=dtype),
    )


@pytest.mark.parametrize("dtype", INTEGER_TYPES, ids=str)
def test_the_edges_of_each_result_type(dtype: np.dtype[Any]) -> None:
    limits = np.iinfo(dtype)
    for term in (limits.min - 1, limits.min, limits.max, limits.max + 1):
        expected = np.array([term], object)
        check(expected, dtype, lambda term=term: convolve([term], [1], dtype=dtype))
        check(
            expected % 2**64,
            dtype,
            lambda term=term: convolve([term], [1], modulus=2**64, dtype=dtype),
        )


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("modulus", [None, 998244353, 10**9 + 7])
def test_operands_long_enough_for_transforms(mode: Mode, modulus: int | None) -> None:
    rng = np.random.default_rng(1)
    a, b = rng.integers(-(2**24), 2**24, 70_001), rng.integers(-(2**24), 2**24, 1500)
    expected = np.convolve(a, b, mode)
    result = convolve(a, b, mode, modulus=modulus)
    assert np.array_equal(result, expected % modulus if modulus else expected)


@pytest.mark.parametrize("name", ["convolve", "correlate"])
def test_one_operand_on_both_sides(name: str) -> None:
    a = objects(random.Random(1), [300], -(2**20), 2**20)
    expected = oracle(name, a, a, "full").tolist()
    for operand in (a, a.astype(np.int32), a.tolist()):
        assert list(getattr(exact_ntt, name)(operand, operand)) == expected


def test_only_wanted_terms_can_overflow() -> None:
    a, b = np.array([2**62, 0, 1]), np.array([4, 0, 1])
    assert convolve(a, b, "valid").tolist() == [2**62 + 4]
    assert convolve(np.diag(a), np.diag(b), "valid").tolist() == [[2**62 + 4]]


def test_the_type_of_the_result() -> None:
    words = np.array([1, 2], np.uint64)
    assert convolve(words, [3]).dtype == np.int64
    assert convolve(words, np.array([3], object)).dtype == object
    assert convolve(words, np.array([3], object), dtype=int).dtype == np.dtype(int)
    assert convolve(np.ones(2, bool), np.ones(2, bool)).tolist() == [1, 2, 1]
    assert type(convolve(words, words, dtype=object)[0]) is int
    assert convolve(range(3), array.array("b", [1, -1])) == [0, 1, 1, -2]
    assert convolve((np.int8(2), True), (1,)) == [2, 1]
    assert convolve([words, words], [[1]]) == [[1, 2], [1, 2]]


def test_no_dimensions() -> None:
    assert convolve(3, 4) == 12
    result = correlate(np.array(3), np.array(-4, object), modulus=7)
    assert (result.shape, result.item()) == ((), 2)


def test_operands_are_left_alone() -> None:
    a, b = np.array([1, 2]), [3, 4]
    assert not np.shares_memory(correlate(a, b), a)
    assert (a.tolist(), b) == ([1, 2], [3, 4])


def holds_itself() -> list[Any]:
    rows: list[Any] = []
    rows += [rows, rows]
    return rows


@pytest.mark.parametrize(
    ("a", "options", "exception", "cause"),
    [
        ([1.0], {}, TypeError, "float"),
        ([2**70, 1.0], {}, TypeError, "float"),
        ([1, None], {}, TypeError, "NoneType"),
        (np.ones(2), {}, TypeError, "float64"),
        (np.array([1, 2.0], object), {}, TypeError, "float"),
        (np.array([1], "m8[s]"), {}, TypeError, "timedelta"),
        ("12", {}, TypeError, "str"),
        (b"12", {}, TypeError, "bytes"),
        ([1, "2"], {}, TypeError, "str"),
        (1.5, {}, TypeError, "float"),
        ({1, 2}, {}, TypeError, "set"),
        ([1], {"modulus": 7.0}, TypeError, "float"),
        ([1], {"dtype": float}, TypeError, "float64"),
        ([], {}, ValueError, "empty"),
        ([[]], {}, ValueError, "empty"),
        (np.array([]), {}, ValueError, "empty"),
        ([1, [2]], {}, ValueError, "ragged"),
        ([[1]], {}, ValueError, "2 and 1 dimensions"),
        (holds_itself(), {}, ValueError, "dimensions"),
        (np.ma.array([1, 2], mask=[0, 1]), {}, ValueError, "masked"),
        ([1], {"mode": "wrap"}, ValueError, "'wrap'"),
        ([1], {"modulus": 0}, ValueError, "positive"),
        ([1], {"modulus": -(2**70)}, ValueError, "positive"),
        (range(10**15), {}, MemoryError, "out of memory"),
        (np.broadcast_to(1, 10**15), {}, MemoryError, "out of memory"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input(a: Any, options: Any, exception: type[Exception], cause: str) -> None:
    for function in (convolve, correlate):
        with pytest.raises(exception, match=cause):
            function(a, [1, 2], **options)


@pytest.mark.parametrize("a", [[[1, 2], [3]], [[1], 2], [[1], [[2]]], [[1, 2], [3], [4, 5, 6]]])
def test_ragged_grids(a: list[Any]) -> None:
    with pytest.raises(ValueError, match="ragged"):
        convolve(a, [[1]])


def test_valid_needs_one_operand_to_fit_in_the_other() -> None:
    with pytest.raises(ValueError, match="fit in the other"):
        convolve([[1, 2]], [[1], [2]], "valid")


def test_absurd_results_of_modest_operands() -> None:
    huge, row = 1 << 10**8, [1] * 10**6
    for a, b in [([huge] * 10**6, [1]), ([huge], row), ([row], [[1]] * 10**6)]:
        with pytest.raises(MemoryError):
            convolve(a, b)
    with pytest.raises(MemoryError):
        convolve([-1], row, modulus=huge)
