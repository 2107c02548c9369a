"""The butterflies and the other loops of the transform, from the contracts of the operations.

Each call of an operation must meet a clause of its contract. Each result must be in the range that
the next loop takes, and its residue must be the right polynomial in those of the inputs.
"""

import itertools
import math
from dataclasses import dataclass
from fractions import Fraction

from prover.case import Unsettled
from prover.polynomials import Poly
from prover.terms import is_known, unknown

from .contracts import REDUCED, SMALL, SMALL_NATURAL, Range, words


@dataclass
class Known:
    """What is known of a lane: a `Range` or the name of another form, and its residue."""

    form: object
    residue: Poly


class Lanes:
    """Runs one kernel, and keeps what is known of each lane that it makes."""

    def __init__(self, path, field):
        self.path, self.field, self.contracts = path, field, field.contracts
        self.known, self.quotients, self.names = {}, {}, itertools.count(1)
        self.is_entered = False
        path.contracts = self.apply

    def new(self, form, residue, bits=None):
        lane = unknown(bits or self.field.bits, None)
        self.known[lane] = Known(form, residue)
        return lane

    def send(self, form, vectors=1, bits=None):
        """Sends vectors of any lanes of a form, and gives the residues of each."""
        rows = [self.symbols(self.field.lanes) for _ in range(vectors)]
        self.path.send(bits or self.field.bits, [self.new(form, x, bits) for r in rows for x in r])
        return rows

    def symbols(self, count):
        return [Poly.unknown(next(self.names)) for _ in range(count)]

    def send_multipliers(self, residues):
        values = [self.new("multiplier", residue) for residue in residues]
        self.quotients.update({value: self.new("quotient", None) for value in values})
        self.path.send(self.field.bits, values + [self.quotients[value] for value in values])
        return residues

    def send_twiddles(self, count):
        return [self.send_multipliers(self.symbols(1))[0] for _ in range(count)]

    def look_up(self, lane):
        if is_known(lane):
            return Known(Range(lane), Poly.of(lane))
        if lane not in self.known:
            raise Unsettled("a kernel computes on lanes, past its field")
        return self.known[lane]

    def fits(self, lane, form):
        own = self.look_up(lane).form
        if isinstance(own, Range) and isinstance(form, Range):
            return form.includes(own, self.path.moduli)
        return own == form

    def through(self, name, clauses, lanes):
        """The form of the result, by the first clause that the lanes meet."""
        for *forms, result in clauses:
            if all(map(self.fits, lanes, forms)):
                return result
        raise Unsettled(f"`{name}` may get a value that is out of its range")

    def take_multipliers(self, name):
        values, quotients = (self.path.receive(self.field.bits) for _ in range(2))
        if [self.quotients.get(value) for value in values] != quotients:
            raise Unsettled(f"`{name}` gets no multiplier")
        if name == "mul" and len(set(values)) > 1:
            raise Unsettled("`mul` gets different multipliers in its lanes")
        return [self.known[value].residue for value in values]

    def apply(self, name):
        """Stands for one operation of `src/by_contract.rs`."""
        if name in ("enter", "leave"):
            self.is_entered = name == "enter"
            return
        if not self.is_entered:
            raise Unsettled(f"`{name}` runs outside `Field::run`")
        c, bits = self.contracts, self.field.bits
        clauses, in_bits, out_bits = {
            "add": (c.sums, bits, bits),
            "sub": (c.sums, bits, bits),
            "tighten": (c.tighten, bits, bits),
            "mul": (c.mul, bits, bits),
            "mul_each": (c.mul, bits, bits),
            "product": (c.product, bits, bits),
            "factors": ([(c.tight, None)], bits, bits),
            "window": ([(c.for_window, "window")], bits, bits),
            "weights": ([(c.loose, "weights")], bits, bits),
            "dot": ([("window", c.tight)], bits, bits),
            "load_u32": (c.load_u32, 32, bits),
            "load_u64": (c.load_u64, 64, bits),
            "load_small": (c.load_small, 64, bits),
            "load_tight": ([(words(64), c.loaded)], 64, bits),
            "store_u32": (c.store, bits, 32),
            "store_u64": (c.store, bits, 64),
        }[name]
        vectors = [self.path.receive(in_bits) for _ in clauses[0][:-1]]
        forms = [self.through(name, clauses, lanes) for lanes in zip(*vectors, strict=True)]
        residues = self.residues(name, *([self.look_up(x).residue for x in v] for v in vectors))
        if name == "factors":
            self.send_multipliers(residues)
        else:
            self.path.send(
                out_bits, list(map(self.new, forms, residues, itertools.repeat(out_bits)))
            )

    def residues(self, name, xs, ys=None):
        if name in ("add", "sub"):
            return [x + y if name == "add" else x - y for x, y in zip(xs, ys, strict=True)]
        if name in ("mul", "mul_each"):
            return [x * w for x, w in zip(xs, self.take_multipliers(name), strict=True)]
        if name == "product":
            return [x * y for x, y in zip(xs, ys, strict=True)]
        if name != "dot":
            return xs
        weights, lanes = self.path.receive(self.field.bits), self.field.lanes
        self.through(name, [("weights",) * lanes + (None,)], weights)
        ys = [self.known[y].residue * Fraction(1, 2**self.field.dot_shift) for y in weights]
        return [sum(y * xs[lanes + j - i] for i, y in enumerate(ys)) for j in range(lanes)]

    def expect(self, call, form, rows, bits=None):
        """Runs the kernel on what was sent. It gives vectors of `form` with these residues."""
        self.path.enter(self.field.backend, f"{self.field.job} kernels", call)
        lanes = self.path.receive(bits or self.field.bits)
        for lane, residue in zip(lanes, itertools.chain(*rows), strict=True):
            if not self.fits(lane, form):
                raise Unsettled("a result may be out of its range")
            if self.look_up(lane).residue != residue:
                raise Unsettled("a result has the wrong residue")
        self.path.prove(lambda _: None)


def _down_columns(step, *rows):
    """Takes each column of the rows through `step`."""
    return list(zip(*map(step, *rows), strict=True))


def _forward(w):
    return lambda x, y: (x + w * y, x - w * y)


def _inverse(w):
    return lambda x, y: (x + y, (x - y) * w)


def _forward_quad(w, left, right):
    def step(a, b, c, d):
        (a, c), (b, d) = _forward(w)(a, c), _forward(w)(b, d)
        return *_forward(left)(a, b), *_forward(right)(c, d)

    return step


def _inverse_quad(w, left, right):
    def step(a, b, c, d):
        (a, b), (c, d) = _inverse(left)(a, b), _inverse(right)(c, d)
        (a, c), (b, d) = _inverse(w)(a, c), _inverse(w)(b, d)
        return a, b, c, d

    return step


def _quads(lanes, call, forms, quad):
    vectors, family = lanes.send(forms[0], 8), lanes.send_twiddles(3)
    rows = [vectors[k] + vectors[k + 1] for k in range(0, 8, 2)]
    lanes.expect(call, forms[1], _down_columns(quad(*family), *rows))


def forward_quads(lanes):
    _quads(lanes, ">quads", [lanes.contracts.loose] * 2, _forward_quad)


def inverse_quads(lanes):
    _quads(lanes, "<quads", [lanes.contracts.tight] * 2, _inverse_quad)


def edge_quads(lanes):
    """The passes that take any words of the lanes' width, or give reduced ones."""
    c, given = lanes.contracts, words(lanes.field.bits)
    _quads(lanes, ">first quads", [given, c.loose], _forward_quad)
    _quads(lanes, ">root quads", [given, c.loose], lambda *w: _forward_quad(1, 1, w[2]))
    _quads(lanes, ">last quads", [c.loose, REDUCED], _forward_quad)
    _quads(lanes, "<first quads", [given, c.tight], _inverse_quad)
    [scale] = lanes.send_twiddles(1)

    def scaled(*family):
        def step(*column):
            a, b, *rest = _inverse_quad(*family)(*column)
            return a * scale, b * scale, *rest

        return step

    _quads(lanes, "<last quads", [c.tight, REDUCED], scaled)


def in_place(lanes):
    c = lanes.contracts
    lanes.expect("read in place", c.tight, lanes.send(words(lanes.field.bits)))
    lanes.expect("write in place", REDUCED, lanes.send(c.loose))
    [row], [scale] = lanes.send(c.loose), lanes.send_twiddles(1)
    lanes.expect("scale in place", REDUCED, [[x * scale for x in row]])


def forward_top(lanes):
    lower, family = lanes.send(lanes.contracts.loose, 8)[:4], lanes.send_twiddles(3)
    halves = [_forward_quad(1, 1, family[0]), _forward_quad(*family)]
    rows = [row for half in halves for row in _down_columns(half, *lower)]
    lanes.expect(">top", lanes.contracts.loose, rows)


def inverse_top(lanes):
    rows, family = lanes.send(lanes.contracts.tight, 8), lanes.send_twiddles(3)
    left = _down_columns(_inverse_quad(1, 1, family[0]), *rows[:4])
    right = _down_columns(_inverse_quad(*family), *rows[4:])
    pairs = [_down_columns(_inverse(1), x, y) for x, y in zip(left, right, strict=True)]
    lanes.expect("<top", lanes.contracts.tight, [pair[k] for k in (0, 1) for pair in pairs])


def column_steps(lanes):
    """Each `ColumnStep`, in order. The first three are on loose values."""
    steps = [
        lambda x, y, w: (x + y, x - y),
        lambda x, y, w: (x + w * y, x - w * y),
        lambda x, y, w: (x + w * y, y),
        lambda x, y, w: (x + y, x - y),
        lambda x, y, w: (x + y, (x - y) * w),
        lambda x, y, w: (x + w * y, y),
        lambda x, y, w: (x - w * y, y),
        lambda x, y, w: (x + w * y, 2 * y),
        lambda x, y, w: (x - w * y, 2 * y),
        lambda x, y, w: (y, 2 * y),
        lambda x, y, w: (2 * x - w * y, x - w * y),
        lambda x, y, w: (w * x, w * y),
    ]
    for number, step in enumerate(steps):
        form = lanes.contracts.loose if number < 3 else lanes.contracts.tight
        rows = lanes.send(form, 2)
        lanes.path.send(8, [number])
        twiddles = lanes.send_twiddles(1) * lanes.field.lanes
        lanes.expect("column", form, _down_columns(step, *rows, twiddles))


def leaves(lanes):
    """Products modulo `x^lanes − w` and `x^lanes + w`, alone and added to a sum."""
    c, count = lanes.contracts, lanes.field.lanes
    for call in (">leaves", ">summed leaves"):
        sums, a, b = lanes.send(c.tight, 2), lanes.send(c.loose, 2), lanes.send(c.loose, 2)
        [w], rows = lanes.send_twiddles(1), []
        for start, xs, ys, wrap in zip(sums, a, b, (w, -w), strict=True):
            row = list(start) if "summed" in call else [0] * count
            for (i, x), (j, y) in itertools.product(enumerate(xs), enumerate(ys)):
                product = x * y * Fraction(1, 2**lanes.field.dot_shift)
                row[(i + j) % count] += product * wrap if i + j >= count else product
            rows.append(row)
        lanes.expect(call, c.tight, rows)


def _within_vectors(lanes, call, forms, levels):
    """Leaves 4 to 7 of a block, for each number of rows in a leaf, and each kind of twist."""
    count = lanes.field.lanes
    for depths, lists in itertools.product(range(1, count.bit_length()), range(3)):
        values = list(itertools.chain(*lanes.send(forms[0], 4)))
        lanes.path.send(64, [depths, lists])
        powers = lanes.send(REDUCED, 2, 64)[:lists]
        twiddles = lanes.send_multipliers(lanes.symbols(4 * count))
        rows = [(place % count) >> (count.bit_length() - 1 - depths) for place in range(4 * count)]
        twists = [math.prod(each[row] for each in powers) for row in rows]
        # Each butterfly's two places and its twiddle, from the top level down.
        butterflies = [
            (place, place + half, twiddles[(4 * count + place) // (2 * half)])
            for half in (count >> depth for depth in range(1, depths + 1))
            for place in range(4 * count)
            if not place & half
        ]
        lanes.expect(call, forms[1], [levels(values, twists, butterflies)])
    # One lane has no such levels, and so nothing to show.
    lanes.path.prove(lambda _: None)


def forward_within_vectors(lanes):
    def levels(values, twists, butterflies):
        values = [x * twist for x, twist in zip(values, twists, strict=True)]
        for low, high, w in butterflies:
            values[low], values[high] = _forward(w)(values[low], values[high])
        return values

    _within_vectors(lanes, ">within", [lanes.contracts.loose, REDUCED], levels)


def inverse_within_vectors(lanes):
    def levels(values, twists, butterflies):
        for low, high, w in reversed(butterflies):
            values[low], values[high] = _inverse(w)(values[low], values[high])
        return [x * twist for x, twist in zip(values, twists, strict=True)]

    _within_vectors(lanes, "<within", [words(lanes.field.bits), lanes.contracts.tight], levels)


def pointwise(lanes):
    steps = {"points": lambda x, _, y: [x * y], "summed points": lambda s, x, y: [s + x * y]}
    for (call, step), bits in itertools.product(steps.items(), (32, 64)):
        rows = _down_columns(step, *lanes.send(words(bits), 3, bits))
        lanes.expect(f"{call} u{bits}", REDUCED, rows, bits)
    a, b = lanes.send(lanes.contracts.tight, 2)
    lanes.expect("add", lanes.contracts.tight, _down_columns(lambda x, y: [x + y], a, b))


def reading(lanes):
    loose = lanes.contracts.loose
    ways = {"u32": (words(32), 32), "u64": (words(64), 64), "small": (SMALL, 64)}
    for name, (form, bits) in {**ways, "biased": ways["u64"]}.items():
        [row], _ = lanes.send(form, 1, bits), lanes.send("unread")
        lanes.expect(f"read {name}", loose, [[x - 2**63 * (name == "biased") for x in row]])
    [radix], [limbs], [higher] = (
        lanes.send_twiddles(1),
        lanes.send(words(64), 1, 64),
        lanes.send(loose),
    )
    lanes.expect(
        "read next limb", loose, _down_columns(lambda x, y: [x * radix + y], higher, limbs)
    )


def writing(lanes):
    """Residues as they are, and as the third digit of Garner's algorithm."""
    [row], [scale] = lanes.send(lanes.contracts.loose), lanes.send_twiddles(1)
    lanes.expect("write", REDUCED, [[x * scale for x in row]], 64)

    def digit(x, first, second):
        return [((x * scale - first) * inverses[0] - second) * inverses[1]]

    rows = [lanes.send(lanes.contracts.loose, 4), *(lanes.send(SMALL_NATURAL, 4, 64) for _ in "12")]
    scale, *inverses = lanes.send_twiddles(3)
    lanes.expect("garner", REDUCED, _down_columns(digit, *(itertools.chain(*r) for r in rows)), 64)


KERNELS = [
    forward_quads,
    inverse_quads,
    edge_quads,
    in_place,
    forward_top,
    inverse_top,
    column_steps,
    leaves,
    forward_within_vectors,
    inverse_within_vectors,
    pointwise,
    reading,
    writing,
]
