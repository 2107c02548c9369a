"""The contracts of `WordModulus`, whose arithmetic on single words is tested and not proven."""

import re

from .terms import binary, compare, extract, make, modulus, resize


def _remainder(machine, _, place, x):
    return make("remainder", 64, x)


def _div_rem(machine, _, place, x):
    machine.require(compare("ult", 64, extract(x, 64, 64), modulus()), "`div_rem` overflows")
    return [make("quotient", 64, x), make("remainder", 64, x)]


def _mul(machine, _, place, x, y):
    machine.require(compare("ult", 64, x, modulus()), "`mul` gets no residue")
    return make("remainder", 64, binary("mul", 128, resize(x, 64, 128), resize(y, 64, 128)))


_CONTRACTS = {
    "reduce": _remainder,
    "reduce_wide": _remainder,
    "div_rem": _div_rem,
    "mul": _mul,
    "inverse_mod_word": lambda *_: make("inverse", 64),
}


def find(path):
    method = re.fullmatch(r"<proofs::modular::scalar::WordModulus>::(\w+)", path)
    return method and _CONTRACTS.get(method[1])
