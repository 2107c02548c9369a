"""What each instruction does that LLVM names, and does not spell out. These are trusted."""

import re

from .terms import binary, compare, extract, is_known, make, ones, resize, select, signed


def _each(operation):
    """From an operation on the bits of a lane and its values, to one on scalars or vectors."""

    def on_lanes(machine, kind, *args):
        if not kind.lanes:
            return operation(machine, kind.bits, *args)
        spread = [arg if isinstance(arg, list) else [arg] * kind.lanes for arg in args]
        return [operation(machine, kind.bits, *lane) for lane in zip(*spread, strict=True)]

    return on_lanes


def _shift(op, x, count):
    return binary(op, 64, x, count) if count < 64 else 0


def _signed_shift(_, bits, x, count):
    count = signed(count & 255, 8)
    return _shift("shl", x, count) if count >= 0 else _shift("lshr", x, -count)


def _product_52(x, y):
    x, y = (resize(binary("and", 64, factor, ones(52)), 64, 128) for factor in (x, y))
    return binary("mul", 128, x, y)


def _add_low_52(_, bits, total, x, y):
    return binary("add", 64, total, resize(extract(_product_52(x, y), 0, 52), 52, 64))


def _add_high_52(_, bits, total, x, y):
    return binary("add", 64, total, extract(_product_52(x, y), 52, 64))


def _round(machine, bits, x, mode=8):
    assert mode == 8, "only rounding to nearest is known"
    return make("nearest_integer", 64, x)


def _with_overflow(name):
    def operation(_, kind, x, y):
        bits, op, is_signed = kind.members[0].bits, name[1:], name[0] == "s"
        if not is_known(x, y):
            return [binary(op, bits, x, y), make("overflows", 1, op, is_signed, bits, x, y)]
        read = (lambda value: signed(value, bits)) if is_signed else int
        a, b, result = read(x), read(y), binary(op, bits, x, y)
        return [result, int(read(result) != {"add": a + b, "sub": a - b, "mul": a * b}[op])]

    return operation


def _reduce(op):
    def operation(_, kind, lanes):
        total = lanes[0]
        for lane in lanes[1:]:
            total = binary(op, kind.bits, total, lane)
        return total

    return operation


def _copy(machine, _, target, source, size, is_volatile):
    machine.memory.write(target, machine.memory.read(source, size))


def _fill(machine, _, target, byte, size, is_volatile):
    machine.memory.write(target, [byte] * size)


def _compare_memory(machine, _, x, y, size):
    x, y = (bytes(machine.memory.read(address, size)) for address in (x, y))
    return ((x > y) - (x < y)) & ones(32)


def _widening_product(_, bits, x, y):
    return binary("mul", bits, resize(x, bits // 2, bits), resize(y, bits // 2, bits))


_OPERATIONS = {
    r"llvm\.mem(cpy|move)": _copy,
    r"llvm\.memset": _fill,
    r"memcmp|bcmp": _compare_memory,
    r"llvm\.(assume|lifetime|is\.constant)": lambda *_: 0,
    r"llvm\.expect": lambda _, kind, value, expected: value,
    r"llvm\.ctlz": lambda machine, kind, x, _: kind.bits - machine.bit_length(x),
    r"llvm\.cttz": lambda _, kind, x, __: (x & -x).bit_length() - 1 if x else kind.bits,
    r"llvm\.ctpop": lambda _, kind, x: x.bit_count(),
    **{
        rf"llvm\.{s}{op}\.with": _with_overflow(s + op)
        for s in "su"
        for op in ("add", "sub", "mul")
    },
    r"llvm\.usub\.sat": lambda _, kind, x, y: max(x - y, 0),
    r"llvm\.umin": _each(lambda _, bits, x, y: select(bits, compare("ult", bits, x, y), x, y)),
    r"llvm\.vector\.reduce\.or": _reduce("or"),
    r"llvm\.vector\.reduce\.umax": _reduce("umax"),
    r"llvm\.fma": _each(lambda machine, _, *args: machine.rounded("fma", *args)),
    r"llvm\.(roundeven|x86\.avx\.round\.pd|aarch64\.neon\.frintn)": _each(_round),
    r"llvm\.x86\.avx\w+\.psll\.q": lambda _, kind, x, n: [_shift("shl", lane, n[0]) for lane in x],
    r"llvm\.x86\.avx\w+\.psrl\.q": lambda _, kind, x, n: [_shift("lshr", lane, n[0]) for lane in x],
    r"llvm\.x86\.avx2\.permd": lambda _, kind, x, places: [x[place % 8] for place in places],
    r"llvm\.x86\.avx512\.vpermi2var\.[dq]\.": lambda _, kind, x, places, y: [
        (x + y)[place % (2 * kind.lanes)] for place in places
    ],
    r"llvm\.x86\.avx512\.vpmadd52l": _each(_add_low_52),
    r"llvm\.x86\.avx512\.vpmadd52h": _each(_add_high_52),
    r"llvm\.aarch64\.neon\.ushl\.v2i64": _each(_signed_shift),
    r"llvm\.aarch64\.neon\.umull": _each(_widening_product),
    # Every back end is there, and the guard's barrier has no instruction.
    r"std_detect::.*__is_feature_detected": lambda *_: 1,
    r'asm "/\*[^*]*\*/"': lambda *_: None,
}


def find(path):
    return next((call for pattern, call in _OPERATIONS.items() if re.match(pattern, path)), None)
