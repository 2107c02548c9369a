"""Exact, fast convolution and big-integer arithmetic.

Nothing is rounded and nothing wraps: a result is right, or the call raises.

>>> convolve([1, 2, 3], [4, 5])
[4, 13, 22, 15]
>>> convolve([10**20, 1], [10**20, -1], modulus=998244353)
[27486686, 0, 998244352]
>>> to_decimal(mul(pow(3, 100_000), pow(7, 100_000)))[-10:]
'3582000001'

convolve and correlate follow scipy.signal, on NumPy arrays or on lists of int of any size.
Poly is a polynomial or a power series, over the integers or modulo any int. ntt and intt are
the transforms. mul, prod, divmod, pow, isqrt, gcd, factorial, to_decimal and from_decimal take
quasi-linear time on Python's own int.

Long calls release the GIL, stop at Ctrl-C, and use every core, or as many as RAYON_NUM_THREADS
says. A child that is forked after the import works on one core.
"""

from . import _core
from ._core import (
    Poly,
    backend,
    convolve,
    correlate,
    divmod,
    factorial,
    from_decimal,
    gcd,
    intt,
    isqrt,
    mul,
    ntt,
    pow,
    prod,
    to_decimal,
)

__version__ = _core.VERSION
__all__ = [
    "Poly",
    "backend",
    "convolve",
    "correlate",
    "divmod",
    "factorial",
    "from_decimal",
    "gcd",
    "intt",
    "isqrt",
    "mul",
    "ntt",
    "pow",
    "prod",
    "to_decimal",
]
