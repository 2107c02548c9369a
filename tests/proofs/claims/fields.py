"""Each operation of a field is congruent and stays in its range, for all inputs in its own."""

from dataclasses import replace
from fractions import Fraction

from prover.case import Number
from prover.polynomials import P

from .contracts import REDUCED, Range, under, words


def _lane_by_lane(path, field, name, forms, result, expected, widths=None, result_bits=None):
    """`name` takes a vector of each form to one of `result`, congruent to `expected` of them."""
    widths = widths or [field.bits] * len(forms)
    vectors = [
        [f.any(bits) for _ in range(field.lanes)] for f, bits in zip(forms, widths, strict=True)
    ]
    field.call(path, name, *zip(widths, vectors, strict=True))

    def goal(case, out, *lanes):
        values = [form.value(case, lane) for form, lane in zip(forms, lanes, strict=True)]
        case.prove_congruent(result.proven_value(case, out), expected(*values), "the result")

    for lanes in zip(path.receive(result_bits or field.bits), *vectors, strict=True):
        path.prove(goal, *lanes)


def _same(x):
    return x


def _multipliers(field, are_equal):
    """A vector of values, and one of their quotients."""
    made = [field.contracts.multiplier.any(field.bits) for _ in range(field.lanes)]
    return [
        list(part) for part in zip(*(made[:1] * field.lanes if are_equal else made), strict=True)
    ]


def _product(path, field, name, form, result, bits):
    (values, quotients), xs = (
        _multipliers(field, name != "mul_each"),
        [form.any(bits) for _ in range(field.lanes)],
    )
    field.call(path, name, (bits, xs), values, quotients)
    multiplier = field.contracts.multiplier

    def goal(case, out, x, value):
        product = form.value(case, x) * multiplier.residue(case, value)
        case.prove_congruent(result.proven_value(case, out), product, "the product")

    for lanes in zip(path.receive(field.bits), xs, values, strict=True):
        path.prove(goal, *lanes)


def _gives_multipliers(path, field, expected, *vectors):
    def goal(case, value, quotient, *lanes):
        field.contracts.multiplier.prove(case, value, quotient, expected(case, *lanes))

    for lanes in zip(path.receive(field.bits), path.receive(field.bits), *vectors, strict=True):
        path.prove(goal, *lanes)


def _constant(path, field):
    w = REDUCED.any(64)
    field.call(path, "constant", (64, [w]))
    _gives_multipliers(path, field, REDUCED.value, [w] * field.lanes)


def _factors(path, field):
    tight = field.contracts.tight
    field.call(path, "factors", ws := field.vector(tight))
    _gives_multipliers(path, field, tight.value, ws)


def _mul_factors(path, field):
    contracts, multiplier = field.contracts, field.contracts.multiplier
    arguments = [field.vector(multiplier.values), *_multipliers(field, are_equal=True)]
    field.call(path, "mul", *arguments)
    field.call(path, "factors", path.receive(field.bits))
    by_steps = path.results
    field.call(path, "mul_factors", *arguments)
    is_plain = multiplier.unit == 1 and contracts.loose.includes(multiplier.values, path.moduli)
    if is_plain and path.results == by_steps:
        # It is `factors` of `mul`, term for term, and those have claims of their own.
        path.prove(lambda _: None)
        return

    def product(case, x, y):
        return multiplier.residue(case, x) * multiplier.residue(case, y)

    _gives_multipliers(path, field, product, *arguments[:2])


def _dot(path, field):
    contracts, lanes = field.contracts, field.lanes
    window, weights = field.vector(contracts.window, 2), field.vector(contracts.weights)
    field.call(path, "dot", window, weights)

    def goal(case, out, *factors):
        total = Number.of(0)
        for x, y in zip(factors[:lanes], factors[lanes:], strict=True):
            total += contracts.window.value(case, x) * contracts.weights.value(case, y)
        total *= Fraction(1, 2**field.dot_shift)
        case.prove_congruent(contracts.tight.proven_value(case, out), total, "the sum")

    for j, out in enumerate(path.receive(field.bits)):
        path.prove(goal, out, *(window[lanes + j - i] for i in range(lanes)), *weights)


def _add_run(path, field):
    """One step of `long_dot`, which keeps its invariant and adds the right products."""
    field.call(path, "run_length")
    [run], sums = path.receive(64), Range(2**33 * P - 1)
    before = [sums.any(64) for _ in range(field.lanes)]
    window, weights = ([REDUCED.any(32) for _ in range(n)] for n in (run + field.lanes, run))
    field.call(path, "add_run", (64, before), window, weights)

    def goal(case, out, start, *factors):
        total = case.unsigned(start)
        for x, y in zip(factors[:run], factors[run:], strict=True):
            total += case.unsigned(x) * case.unsigned(y)
        case.prove_congruent(sums.proven_value(case, out), total, "the sum")

    for j, out, start in zip(_even_then_odd(field), path.receive(64), before, strict=True):
        path.prove(goal, out, start, *(window[run + j - i] for i in range(run)), *weights)


def _even_then_odd(field):
    return [*range(0, field.lanes, 2), *range(1, field.lanes, 2)]


def _reduce_sums(path, field):
    sums = [words(64).any(64) for _ in range(field.lanes)]
    field.call(path, "reduce_sums", (64, [sums[j] for j in _even_then_odd(field)]))

    def goal(case, out, total):
        case.prove_congruent(under(2).proven_value(case, out), case.unsigned(total), "the sum")

    for lanes in zip(path.receive(32), sums, strict=True):
        path.prove(goal, *lanes)


def _three_products(path, field):
    def expected(a, b, c, u, v, w):
        return (a * u + b * v + c * w) * Fraction(1, 2**32)

    pairs = replace(field, lanes=field.lanes // 2, bits=64)
    _lane_by_lane(path, pairs, "three_products", [Range(P)] * 6, REDUCED, expected)


def claims(field):
    """For each operation, its claims: a function of a path for each clause of its contract."""
    c, bits = field.contracts, field.bits

    def simple(name, clauses, expected=_same, **sizes):
        return name, [
            lambda path, row=row: _lane_by_lane(
                path, field, name, row[:-1], row[-1], expected, **sizes
            )
            for row in clauses
        ]

    def products(name, clauses, width=bits):
        return name, [
            lambda path, row=row: _product(path, field, name, *row, width) for row in clauses
        ]

    def special(claim):
        return claim.__name__[1:], [lambda path: claim(path, field)]

    return dict(
        [
            simple("add", c.sums, Number.__add__),
            simple("sub", c.sums, Number.__sub__),
            simple("tighten", c.tighten),
            products("mul", c.mul),
            products("mul_each", c.mul),
            products("mul_digits", [(words(field.digit_bits), c.settled)], 64),
            simple("window", [(c.for_window, c.window)]),
            simple("weights", [(c.loose, c.weights)]),
            simple("load_u32", c.load_u32, widths=[32]),
            simple("load_u64", c.load_u64, widths=[64]),
            simple("load_small", c.load_small, widths=[64]),
            simple("store_u32", c.store, result_bits=32),
            simple("store_u64", c.store, result_bits=64),
            simple("loosen", [(words(bits), c.loose)]),
            *map(special, [_constant, _factors, _mul_factors, _dot]),
            *map(special, [_add_run, _reduce_sums, _three_products]),
        ]
    )


_WAY_IN_AND_OUT = "load_u32 load_u64 store_u32 store_u64"
_IN_LANES = "add sub tighten mul mul_each window weights dot"
_ALL = f"constant factors mul_factors {_IN_LANES} load_small {_WAY_IN_AND_OUT}"

# What each column of the table uses of its fields. `narrow` is schoolbook and Euclid on `Narrow`.
OPERATIONS = {
    "transform": _ALL,
    "short": _ALL,
    "dots": f"constant add tighten mul window weights dot {_WAY_IN_AND_OUT}",
    "digits": "constant mul_digits add tighten store_u32 store_u64",
    "pointwise": "factors add sub tighten mul_each load_small store_u64",
    "narrow": f"weights tighten loosen add_run reduce_sums three_products {_WAY_IN_AND_OUT}",
}


def moduli_for(field, operation):
    """The moduli for which a job may use an operation, if there are any."""
    takes_even = {
        "digits": True,
        "dots": field.dot_shift == 0,
        "narrow": operation != "three_products",
    }.get(field.job, False)
    high = min(field.moduli.high, 2**32 - 1) if operation == "store_u32" else field.moduli.high
    moduli = replace(field.moduli, high=high, are_odd=not takes_even)
    return moduli if moduli.low <= high else None
