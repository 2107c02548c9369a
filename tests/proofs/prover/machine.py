"""Follows one path through the compiled code. Whatever it does not know, it refuses."""

import functools
import operator

from . import intrinsics, memory, scalars, terms
from .ir import Global, Local, Type, bits_double, double_bits
from .terms import binary, compare, is_known, make

_ON_DOUBLES = {
    "fadd": operator.add,
    "fsub": operator.sub,
    "fmul": operator.mul,
    "fdiv": operator.truediv,
}
_GUARD = "proofs::float_mode::guarded::<"
_find = functools.cache(lambda path: intrinsics.find(path) or scalars.find(path))


class Panic(Exception):
    """The path ends in a panic, so it must be one that no input takes."""


class Machine:
    """A subclass says which way a branch goes, and supplies the functions of `src/prover.rs`."""

    def __init__(self, module):
        self.module, self.memory = module, memory.Memory()
        self.addresses, self.symbols, self.guards = {}, {}, 0

    def branch(self, condition):
        raise NotImplementedError

    def require(self, condition, fault):
        if not self.holds(condition):
            raise Panic(fault)

    def holds(self, condition):
        return bool(condition) if is_known(condition) else self.branch(condition)

    def bit_length(self, x):
        if is_known(x):
            return x.bit_length()
        is_within = (self.holds(compare("ult", x.width, x, 1 << bits)) for bits in range(x.width))
        return next((bits for bits, within in enumerate(is_within) if within), x.width)

    def rounded(self, op, *args):
        if op in _ON_DOUBLES and is_known(*args):
            return double_bits(_ON_DOUBLES[op](*map(bits_double, args)))
        self.require(int(self.guards > 0), "a double is rounded in the host's mode")
        return make(op, 64, *args)

    def address(self, symbol):
        if symbol not in self.addresses:
            cells = []
            self.addresses[symbol] = self.memory.allocate(cells)
            self.symbols[self.addresses[symbol]] = symbol
            if symbol in self.module.constants:
                kind, value = self.module.constant(symbol)
                cells += memory.encode(kind, self.evaluate(value, {}))
        return self.addresses[symbol]

    def evaluate(self, value, registers):
        form = type(value)
        if form is Local:
            return registers[value]
        if form is list:
            return [self.evaluate(part, registers) for part in value]
        return self.address(value) + value.offset if form is Global else value

    def call(self, symbol, kind, args):
        path = self.module.paths.get(symbol, symbol)
        if known := _find(path):
            return known(self, kind, *args)
        if path.startswith("prover_"):
            return getattr(self, path)(*args)
        if symbol not in self.module.sources:
            if any(word in path for word in ("panic", "_fail")):
                raise Panic(path)
            raise NotImplementedError(f"a call of {path}")
        self.guards += path.startswith(_GUARD)
        result = self.follow(self.module.function(symbol), args)
        self.guards -= path.startswith(_GUARD)
        return result

    def follow(self, function, args):
        registers, variables = dict(zip(function.parameters, args, strict=True)), []
        label, before = function.entry, None

        def value(operand):
            return (
                registers[operand] if type(operand) is Local else self.evaluate(operand, registers)
            )

        while True:
            # A block's `phi`s all read what was there before any of them.
            joined = {}
            for target, op, parts in function.block(label):
                if op == "phi":
                    joined[target] = value(parts[0][before])
                    continue
                if joined:
                    registers.update(joined)
                    joined = {}
                if op == "alloca":
                    registers[target] = self.memory.allocate([None] * parts[0])
                    variables.append(registers[target])
                elif op == "br":
                    before, label = label, parts[1 if self.holds(value(parts[0])) else 2]
                elif op == "switch":
                    kind, x, cases, default = parts
                    equal = (c for c in cases if self.holds(compare("eq", kind.bits, value(x), c)))
                    before, label = label, cases.get(next(equal, None), default)
                elif op == "ret":
                    for address in variables:
                        self.memory.free(address)
                    return value(parts[0][1]) if parts else None
                else:
                    registers[target] = self.step(op, parts, value)

    def step(self, op, parts, value):
        match op:
            case "call":
                kind, callee, args = parts
                symbol = self.symbols[value(callee)] if type(callee) is Local else callee
                return self.call(symbol, kind, [value(arg) for _, arg in args])
            case "getelementptr":
                kind, (_, base), (index_kind, index) = parts
                return value(base) + kind.size * terms.signed(value(index), index_kind.bits)
            case "load":
                kind, (_, address) = parts
                return memory.decode(kind, self.memory.read(value(address), kind.size))
            case "store":
                (kind, x), (_, address) = parts
                return self.memory.write(value(address), memory.encode(kind, value(x)))
            case "extractvalue" | "extractelement":
                index = parts[1] if op == "extractvalue" else value(parts[1][1])
                return value(parts[0][1])[index]
            case "insertvalue" | "insertelement":
                members = list(value(parts[0][1]))
                members[parts[2] if op == "insertvalue" else value(parts[2][1])] = value(
                    parts[1][1]
                )
                return members
            case "shufflevector":
                x, y, places = (value(operand) for _, operand in parts)
                return [None if place is None else (x + y)[place] for place in places]
            case "select":
                condition, x, y = (value(operand) for _, operand in parts)
                pick = functools.partial(terms.select, parts[1][0].bits)
                return _by_lane(pick, parts[0][0], condition, x, y)
            case "fneg":
                kind, x = parts[0]
                return _by_lane(lambda x: make("fneg", 64, x), kind, value(x))
            case "unreachable":
                raise Panic("unreachable code")
        if len(parts) == 3:
            return _cast(op, parts[0], value(parts[1]), parts[2])
        relation, kind, x, y = parts
        if op in ("and", "or", "xor") and kind.lanes and kind.bits in (8, 16, 32):
            # These have no lanes. In whole words, they leave 64-bit values in one piece.
            words = Type(64, kind.size // 8)
            x, y = (_cast("bitcast", kind, value(operand), words) for operand in (x, y))
            return _cast(
                "bitcast", words, [binary(op, 64, *z) for z in zip(x, y, strict=True)], kind
            )
        if op == "icmp":
            operation = functools.partial(compare, relation, kind.bits)
        elif op == "fcmp":
            operation = functools.partial(_compare_doubles, relation)
        elif op in _ON_DOUBLES:
            operation = functools.partial(self.rounded, op)
        else:
            operation = functools.partial(binary, op, kind.bits)
        return _by_lane(operation, kind, value(x), value(y))


def _by_lane(operation, kind, *args):
    return list(map(operation, *args)) if kind.lanes else operation(*args)


def _compare_doubles(relation, x, y):
    x, y = {"olt": (x, y), "ogt": (y, x)}[relation]
    return int(bits_double(x) < bits_double(y)) if is_known(x, y) else make("flt", 1, x, y)


def _cast(op, old, x, new):
    if op == "bitcast":
        if old.bits % 8 == new.bits % 8 == 0:
            return memory.decode(new, memory.encode(old, x))
        whole = terms.join_all(x, old.bits) if old.lanes else x
        parts = [terms.extract(whole, k * new.bits, new.bits) for k in range(new.lanes)]
        return parts or whole
    if op.endswith("tofp"):
        return _by_lane(lambda x: _to_double(x, old.bits, op == "sitofp"), old, x)
    resize = terms.extend_sign if op == "sext" else terms.resize
    return _by_lane(lambda x: resize(x, old.bits, new.bits), old, x)


def _to_double(x, bits, is_signed):
    if is_known(x):
        return double_bits(float(terms.signed(x, bits) if is_signed else x))
    return make("to_double", 64, x, is_signed)
