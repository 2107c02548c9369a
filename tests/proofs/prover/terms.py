"""Values as expressions in bits. A known value is a plain `int`, and its user knows its width.

Bits that only move between lanes are followed here, so that each lane is an expression of its own.
"""

import itertools

_made = {}
_serials = itertools.count()


class Term:
    """An operation on `args`. Equal terms are one object."""

    __slots__ = ("args", "bytes", "inputs", "op", "width")

    def __init__(self, op, width, args):
        self.op, self.width, self.args = op, width, args
        self.bytes = [(self, index) for index in range(width // 8)]
        below = (arg.inputs for arg in args if isinstance(arg, Term))
        self.inputs = frozenset([self]) if op == "input" else frozenset().union(*below)


def make(op, width, *args):
    key = (op, width, args)
    if key not in _made:
        _made[key] = Term(op, width, args)
    return _made[key]


def exists(op, width, *args):
    return (op, width, args) in _made


def forget_all():
    _made.clear()


def unknown(width, domain):
    """Any value of a `case.Domain`."""
    return make("input", width, next(_serials), domain)


def modulus():
    return make("modulus", 64)


def ones(width):
    return (1 << width) - 1


def signed(value, width):
    return value - (value >> (width - 1) << width)


def is_known(*values):
    return all(isinstance(value, int) for value in values)


def extract(x, offset, width):
    """Bits `offset` to `offset + width`."""
    if is_known(x):
        return x >> offset & ones(width)
    if width == x.width:
        return x
    if x.op == "extract":
        return extract(x.args[0], x.args[1] + offset, width)
    if x.op == "join":
        low, low_width, high = x.args
        if offset + width <= low_width:
            return extract(low, offset, width)
        if offset >= low_width:
            return extract(high, offset - low_width, width)
        kept = low_width - offset
        return join(extract(low, offset, kept), kept, extract(high, 0, width - kept), width - kept)
    return make("extract", width, x, offset)


def join(low, low_width, high, high_width):
    """`high` above `low`."""
    if is_known(low, high):
        return low | high << low_width
    are_parts = not is_known(low) and not is_known(high) and low.op == high.op == "extract"
    if are_parts and high.args == (low.args[0], low.args[1] + low_width):
        return extract(*low.args, low_width + high_width)
    return make("join", low_width + high_width, low, low_width, high)


def join_all(parts, width):
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    low, high = join_all(parts[:half], width), join_all(parts[half:], width)
    return join(low, half * width, high, (len(parts) - half) * width)


def resize(x, old, new):
    """Cuts, or extends by zeros."""
    return extract(x, 0, new) if new <= old else join(x, old, 0, new - old)


def extend_sign(x, old, new):
    return signed(x, old) & ones(new) if is_known(x) else make("extend_sign", new, x)


_ON_KNOWN = {
    "add": lambda x, y, _: x + y,
    "sub": lambda x, y, _: x - y,
    "mul": lambda x, y, _: x * y,
    "and": lambda x, y, _: x & y,
    "or": lambda x, y, _: x | y,
    "xor": lambda x, y, _: x ^ y,
    "shl": lambda x, y, _: x << y,
    "lshr": lambda x, y, _: x >> y,
    "ashr": lambda x, y, width: signed(x, width) >> y,
    "udiv": lambda x, y, _: x // y,
    "urem": lambda x, y, _: x % y,
    "umax": lambda x, y, _: max(x, y),
}


def binary(op, width, x, y):
    """LLVM's operation of that name, which wraps."""
    if is_known(x, y):
        return _ON_KNOWN[op](x, y, width) & ones(width)
    if is_known(x) and op in ("add", "mul", "and", "or", "xor"):
        x, y = y, x
    if y == 0 and op in ("mul", "and"):
        return 0
    if (y == 0 and op not in ("udiv", "urem")) or (op == "and" and y in (x, ones(width))):
        return x
    if op == "sub" and not is_known(x) and x.op == "add" and x.args[0] is y:
        return x.args[1]
    if op == "udiv" and is_known(y) and y.bit_count() == 1:
        return binary("lshr", width, x, y.bit_length() - 1)
    if op == "and" and is_known(y) and x.op == "or":
        return binary("or", width, *(binary(op, width, part, y) for part in x.args))
    if op == "or" and not is_known(y) and x.op == y.op == "join" and x.args[1] == y.args[1]:
        low_width, high_width = x.args[1], width - x.args[1]
        low = binary(op, low_width, x.args[0], y.args[0])
        return join(low, low_width, binary(op, high_width, x.args[2], y.args[2]), high_width)
    if is_known(y) and x.op == "join":
        low, low_width, high = x.args
        high_width = width - low_width
        if op == "and":
            low = binary(op, low_width, low, y & ones(low_width))
            return join(low, low_width, binary(op, high_width, high, y >> low_width), high_width)
        if (op, y) == ("lshr", low_width):
            return resize(high, high_width, width)
        if (op, y) == ("shl", high_width):
            return join(0, high_width, low, low_width)
    return make(op, width, x, y)


def negate(condition):
    return binary("xor", 1, condition, 1)


def compare(relation, width, x, y):
    """LLVM's `icmp`, in terms of `eq`, `ult` and `slt`."""
    if relation == "ne":
        return negate(compare("eq", width, x, y))
    if relation[1:] in ("gt", "le"):
        x, y = y, x
    if relation[1:] in ("ge", "le"):
        return negate(compare(relation[0] + "lt", width, x, y))
    if is_known(x, y):
        x, y = (signed(x, width), signed(y, width)) if relation[0] == "s" else (x, y)
        return int(x == y if relation == "eq" else x < y)
    if relation == "eq" and is_known(x):
        x, y = y, x
    if (relation, y) == ("eq", 0) and x.op == "join" and x.args[1:] == (1, 0):
        return negate(x.args[0])
    return make("eq" if relation == "eq" else relation[0] + "lt", 1, width, x, y)


def select(width, condition, x, y):
    if is_known(condition):
        return x if condition else y
    return make("select", width, condition, x, y)


def substituted(value, replacements):
    """The same operations, with some terms replaced. It adds what it builds to `replacements`."""
    if not isinstance(value, Term):
        return value
    if value not in replacements:
        args = (substituted(arg, replacements) for arg in value.args)
        replacements[value] = make(value.op, value.width, *args)
    return replacements[value]


def shape(values):
    """A key that is equal for two lists of terms that differ only in the names of their inputs."""
    numbers, steps = {}, []

    def visit(value):
        if not isinstance(value, Term):
            return (value,)
        if value not in numbers:
            args = value.args[1:] if value.op == "input" else value.args
            steps.append((value.op, value.width, *map(visit, args)))
            numbers[value] = len(steps)
        return numbers[value]

    return tuple(map(visit, values)), tuple(steps)
