"""Each operation of a field is congruent and stays in its range, for all inputs in its own."""

from dataclasses import replace
from fractions import Fraction

from prover.case import Number, Unsettled
from prover.polynomials import P
from prover.terms import Term, make, substituted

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


def _is_composed(path, given, wanted):
    """A result is that of other operations, term for term, and those have claims of their own."""
    if not wanted.includes(given, path.moduli):
        raise Unsettled("its steps give too wide a range")
    path.prove(lambda _: None)


def _product_of_two(path, field):
    c = field.contracts
    field.call(path, "product", xs := field.vector(c.loaded), ys := field.vector(c.loaded))
    results = path.receive(field.bits)
    field.call(path, "factors", ys)
    field.call(path, "mul_each", xs, path.receive(field.bits), path.receive(field.bits))
    if results == path.receive(field.bits) and c.tight.includes(c.loaded, path.moduli):
        return _is_composed(path, c.mul[-1][-1], c.settled)

    if c.rough_quotient is None:
        return _lane_by_lane(path, field, "product", [c.loaded] * 2, c.settled, Number.__mul__)
    _rough_product(path, field, results, xs, ys)


def _last_sum(term, inputs):
    """The outermost sum within a term that depends on just these inputs."""
    if term.op == "add" and term.width == 64 and term.inputs == inputs:
        return term
    parts = (part for part in term.args if isinstance(part, Term) and inputs <= part.inputs)
    return next(filter(None, (_last_sum(part, inputs) for part in parts)), None)


def _rough_product(path, field, results, xs, ys):
    """In two parts: the quotient is as near as stated, and any such quotient serves."""
    c, radix = field.contracts, 2**field.contracts.multiplier.bits
    first, rest = c.rough_quotient

    def reduced(lanes):
        """What a store writes is reduced and congruent, by its own claim."""
        field.call(path, "store_u64", lanes)
        return path.receive(64)

    def is_near(case, y, quotient):
        rest_of = case.unsigned(y) * radix - case.unsigned(quotient) * case.p
        case.prove_within(rest_of, rest.domain, "the quotient's remainder")

    def serves(case, out, x, y):
        product = case.unsigned(x) * case.unsigned(y)
        case.prove_congruent(c.settled.proven_value(case, out), product, "the product")

    lanes = zip(results, reduced(xs) if first == REDUCED else xs, reduced(ys), strict=True)
    for out, x, y in lanes:
        quotient, factor, value = _last_sum(out, y.inputs), first.any(64), REDUCED.any(64)
        path.prove(is_near, value, substituted(quotient, {y: value}))
        any_quotient = make("quotient_with", 64, value, radix, rest.any(64))
        out = substituted(out, {x: factor, y: value, quotient: any_quotient})
        path.prove(serves, out, factor, value)


def _load_tight(path, field):
    """Two vectors, whose words are tested together, or one that has few lanes."""
    parts = [field.vector(words(64), bits=64) for _ in range(1 + (field.lanes > 2))]
    given = [word for part in parts for word in part]
    field.call(path, "load_tight", (64, given))
    results = path.receive(field.bits)

    def by_steps(part):
        field.call(path, "load_u64", (64, part))
        field.call(path, "tighten", path.receive(field.bits))
        return path.receive(field.bits)

    if not path.turns and results == [lane for part in parts for lane in by_steps(part)]:
        return _is_composed(path, field.contracts.tighten[0][-1], field.contracts.loaded)

    def goal(case, out, word):
        value = field.contracts.loaded.proven_value(case, out)
        case.prove_congruent(value, case.unsigned(word), "the result")

    for lanes in zip(results, given, strict=True):
        path.prove(goal, *lanes)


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
            ("product", [lambda path: _product_of_two(path, field)]),
            products("mul_digits", [(words(field.digit_bits), c.settled)], 64),
            simple("window", [(c.for_window, c.window)]),
            simple("weights", [(c.loose, c.weights)]),
            simple("load_u32", c.load_u32, widths=[32]),
            simple("load_u64", c.load_u64, widths=[64]),
            simple("load_small", c.load_small, widths=[64]),
            simple("store_u32", c.store, result_bits=32),
            simple("store_u64", c.store, result_bits=64),
            simple("loosen", [(words(bits), c.loose)]),
            *map(special, [_constant, _factors, _mul_factors, _dot, _load_tight]),
            *map(special, [_add_run, _reduce_sums, _three_products]),
        ]
    )


_WAY_IN_AND_OUT = "load_u32 load_u64 store_u32 store_u64"
_IN_LANES = "add sub tighten mul mul_each product window weights dot"
_ALL = f"constant factors mul_factors {_IN_LANES} load_small load_tight {_WAY_IN_AND_OUT}"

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
