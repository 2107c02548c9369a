"""ntt and intt, against their definition."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from test_convolution import generators, objects

from exact_ntt import intt, ntt

BN254 = 21888242871839275222246405745257275088548364400416034343698204186575808495617
GOLDILOCKS = 2**64 - 2**32 + 1
PLANS = [(2, 1), (17, 4), (97, 3), (97, 32), (998244353, 7), (998244353, 64), (GOLDILOCKS, 15)]
PLANS += [(GOLDILOCKS, 16), (2**61 - 1, 6), (2**127 - 1, 2), (BN254, 1), (BN254, 32)]


def definition(terms, prime, root):
    powers = [pow(root, k, prime) for k in range(len(terms))]
    return [sum(t * pow(x, i, prime) for i, t in enumerate(terms)) % prime for x in powers]


@given(st.sampled_from(PLANS), generators, st.booleans())
def test_any_axis_and_any_root(plan, rng, is_default):
    prime, n = plan
    root = ntt([0, 1] + [0] * (n - 2), prime)[1] if n > 1 else 1
    assert [k for k in range(1, n + 1) if pow(root, k, prime) == 1] == [n]
    options = {} if is_default else {"root": (root := pow(root, -1, prime)) - prime}
    shape = [rng.randint(1, 3) for _ in range(rng.randint(1, 3))]
    axis = rng.randrange(-len(shape), len(shape))
    shape[axis] = n
    a = objects(rng, shape, -rng.choice([0, 2**63, 2**300]), rng.choice([9, 2**64 - 1, 2**600]))
    expected = np.apply_along_axis(
        lambda row: np.array(definition(row, prime, root), object), axis, a
    )
    assert ntt(a.tolist(), prime, axis=axis, **options) == expected.tolist()
    assert intt(expected, prime, axis=axis, **options).tolist() == (a % prime).tolist()


@pytest.mark.parametrize(
    ("given", "prime", "returned"),
    [
        (np.int8, 17, np.int64),
        (np.uint64, 17, np.uint64),
        (object, 17, object),
        (np.int64, GOLDILOCKS, np.uint64),
        (np.int64, BN254, object),
    ],
)
def test_the_type_of_the_result(given, prime, returned):
    a = np.array([1, 2], given)
    values = ntt(a, prime)
    assert (values.dtype, values.tolist(), a.tolist()) == (returned, [3, prime - 1], [1, 2])


@pytest.mark.parametrize(
    ("a", "prime", "options", "exception", "cause"),
    [
        ([1, 2], 15, {}, ValueError, "prime"),
        ([1, 2], 2**70 + 1, {}, ValueError, "prime"),
        ([1, 2, 3], 17, {}, ValueError, "root of unity"),
        ([1, 2, 3], BN254, {}, ValueError, "power of two"),
        ([1, 2], 17, {"root": 4}, ValueError, "order"),
        ([1, 2], BN254, {"root": 0}, ValueError, "order"),
        ([1, 2], 0, {}, ValueError, "positive"),
        ([1, 2], 2**521 - 1, {}, ValueError, "512 bits"),
        ([1, 2], 17, {"axis": 1}, ValueError, "out of range"),
        (3, 17, {}, ValueError, "out of range"),
        ([], 17, {}, ValueError, "empty"),
        ([1.0], 17, {}, TypeError, "float"),
    ],
)
def test_bad_input(a, prime, options, exception, cause):
    for function in (ntt, intt):
        with pytest.raises(exception, match=cause) as raised:
            function(a, prime, **options)
        assert "`" not in str(raised.value)
