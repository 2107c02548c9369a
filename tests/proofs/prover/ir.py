"""Reads the text of LLVM's intermediate code, as far as `rustc` uses it without optimisation."""

import functools
import re
import struct
from dataclasses import dataclass

_TOKEN = re.compile(r'[%@c]?"[^"]*"|[%@!#]?[-+\w.$]+|<\{|\}>|\S')
_CONSTANTS = {"true": 1, "false": 0, "null": 0, "undef": None, "poison": None}
_IS_TYPE = re.compile(r"i\d+$|(ptr|double|float|void|<\{|[\[{<])$|%")
_IS_VALUE = re.compile(
    r'[%@<\[{]|c"|-?\d|(true|false|null|undef|poison|zeroinitializer|splat|inttoptr|getelementptr)$'
)
_CASTS = {"trunc", "zext", "sext", "bitcast", "ptrtoint", "inttoptr", "uitofp", "sitofp"}


@dataclass(frozen=True)
class Type:
    """A scalar of `bits` bits, a vector of `lanes` such, or else a list of `members`."""

    bits: int = 0
    lanes: int = 0
    members: tuple = ()
    is_packed: bool = False

    @functools.cached_property
    def align(self):
        return (
            1 if self.is_packed else max((m.align for m in self.members), default=self.plain or 1)
        )

    @functools.cached_property
    def plain(self):
        return (self.bits * (self.lanes or 1) + 7) // 8

    @functools.cached_property
    def size(self):
        end = 0
        for member in self.members:
            end += (0 if self.is_packed else -end % member.align) + member.size
        return self.plain or end + -end % self.align


class Global(str):
    """The address of a function or a constant, and so many bytes on."""

    offset = 0


class Local(str):
    """A register."""


class Tokens:
    """One line. Attributes and flags are passed over: they only promise things."""

    def __init__(self, line, module):
        self.rest, self.module = _TOKEN.findall(line)[::-1], module

    def next(self):
        return self.rest.pop()

    def eat(self, token):
        return bool(self.rest) and self.rest[-1] == token and self.rest.pop()

    def skip_to(self, pattern):
        while not pattern.match(self.rest[-1]):
            if self.next() == "align":
                self.next()
            elif self.eat("("):
                while self.next() != ")":
                    pass

    def list(self, read, closer):
        items = []
        while not self.eat(closer):
            items.append(read())
            self.eat(",")
        return items

    def type(self):
        self.skip_to(_IS_TYPE)
        token = self.next()
        if token in ("{", "<{"):
            members = self.list(self.type, "}" if token == "{" else "}>")
            return Type(members=tuple(members), is_packed=token == "<{")
        if token in "[<":
            count, _, member, _ = int(self.next()), self.next(), self.type(), self.next()
            return Type(member.bits, count) if token == "<" else Type(members=(member,) * count)
        if token[0] == "%":
            return Tokens(self.module.types[token], self.module).type()
        named = {"ptr": 64, "double": 64, "float": 32, "void": 0}
        return Type(named[token] if token in named else int(token[1:]))

    def value(self, kind):
        self.skip_to(_IS_VALUE)
        token = self.next()
        if token[0] in "%@":
            return (Local if token[0] == "%" else Global)(token)
        if token[0] == "c":
            escaped = re.findall(r"\\\\|\\..|.", token[2:-1])
            return [int(c[1:], 16) if len(c) == 3 else ord(c[0]) for c in escaped]
        if token in ("<", "[", "{", "<{"):
            closer = {"<": ">", "[": "]", "{": "}", "<{": "}>"}[token]
            return [value for _, value in self.list(self.typed, closer)]
        if token == "splat":
            self.next()
            return [self.list(self.typed, ")")[0][1]] * kind.lanes
        if token == "zeroinitializer":
            return filled(kind, 0)
        if token in _CONSTANTS:
            return filled(kind, _CONSTANTS[token])
        if "." in token:
            return double_bits(float(token))
        return int(token, 0) % (1 << kind.bits)

    def typed(self):
        kind = self.type()
        self.skip_to(_IS_VALUE)
        if self.eat("inttoptr"):
            self.next()
            value, _, _, _ = self.typed()[1], self.next(), self.type(), self.next()
            return kind, value
        if self.eat("getelementptr"):
            while self.next() != "(":
                pass
            step, ((_, value), (_, count)) = self.type(), self.list(self.typed, ")")
            value.offset = step.size * count
            return kind, value
        return kind, self.value(kind)

    def operands(self):
        """Typed values, up to the line's end or its remarks."""
        found = [self.typed()]
        while self.eat(",") and _IS_TYPE.match(self.rest[-1]):
            found.append(self.typed())
        return found

    def instruction(self):
        """The register that it sets, its name, and its parts."""
        target = self.next() if self.rest[-1][0] == "%" else None
        self.eat("=")
        self.eat("tail")
        op = self.next()
        return target, op, self.parts(op)

    def parts(self, op):
        if op == "unreachable" or (op == "ret" and self.eat("void")):
            return ()
        if op == "alloca":
            return (self.type().size,)
        if op == "br":
            labels = [token for token in reversed(self.rest) if token[0] == "%"]
            return (1, labels[0], None) if self.eat("label") else (self.typed()[1], *labels[-2:])
        if op == "switch":
            (kind, value), labels = self.typed(), [t for t in self.rest[::-1] if t[0] == "%"]
            cases = [int(t) % (1 << kind.bits) for t in self.rest[::-1] if re.match(r"-?\d", t)]
            return kind, value, dict(zip(cases, labels[1:], strict=True)), labels[0]
        if op == "phi":
            kind, sources = self.type(), {}
            while self.eat("["):
                value, _, label = self.value(kind), self.next(), self.next()
                sources[label] = value
                self.next(), self.eat(",")
            return (sources,)
        if op == "call":
            kind = self.type()
            is_assembly = self.eat("asm")
            callee = (
                "asm " + next(t for t in self.rest[::-1] if t[0] == '"') if is_assembly else None
            )
            callee = callee or self.value(kind)
            while self.next() != "(":
                pass
            return kind, callee, self.list(self.typed, ")")
        if op in ("load", "getelementptr"):
            kind = self.type()
            return (kind, *self.operands())
        if op in _CASTS:
            return *self.typed(), self.type()
        if op in ("store", "ret", "select", "fneg") or op.endswith(("vector", "element", "value")):
            operands = self.operands()
            return (*operands, int(self.next())) if op.endswith("value") else tuple(operands)
        self.eat("samesign")
        relation = self.next() if op.endswith("cmp") else None
        kind, x = self.typed()
        return relation, kind, x, self.value(kind)


def filled(kind, value):
    if kind.members:
        return [filled(member, value) for member in kind.members]
    return [value] * kind.lanes if kind.lanes else value


def double_bits(value):
    return struct.unpack("<Q", struct.pack("<d", value))[0]


def bits_double(bits):
    return struct.unpack("<d", struct.pack("<Q", bits))[0]


class Function:
    """Each block is read when it is first reached."""

    def __init__(self, module, header, body):
        self.module, self.parsed = module, {}
        arguments = header[header.index("(", header.index("@")) :]
        self.parameters = re.findall(r'(%[-\w.$]+|%"[^"]*")(?=[,)])', arguments)
        _, *parts = re.split(r'^([-\w.$]+|"[^"]*"):.*$', body, flags=re.MULTILINE)
        self.blocks = {
            "%" + label: text for label, text in zip(parts[::2], parts[1::2], strict=True)
        }
        self.entry = "%" + parts[0]

    def block(self, label):
        if label not in self.parsed:
            text = re.sub(r"\n +(?=i\d+ -?\d+, label|\])", " ", self.blocks[label])
            lines = [line for line in text.splitlines() if line.startswith(" ")]
            self.parsed[label] = [Tokens(line, self.module).instruction() for line in lines]
        return self.parsed[label]


class Module:
    def __init__(self, text):
        name = r'([%@](?:"[^"]*"|[-\w.$]+))'
        self.types = dict(re.findall(rf"^{name} = type (.*)$", text, re.MULTILINE))
        self.constants = dict(re.findall(rf"^{name} = [\w ]*?constant (.*)$", text, re.MULTILINE))
        self.paths, self.sources = {}, {}
        remarks = r"(?:; (?!Function Attrs)(.*)\n)?(?:; Function.*\n)?"
        head = rf"^{remarks}(define|declare)([^@\n]*{name}.*)$"
        for match in re.finditer(head, text, re.MULTILINE):
            path, keyword, header, symbol = match.groups()
            self.paths[symbol] = path or symbol[1:]
            if keyword == "define":
                self.sources[symbol] = header, text[match.end() : text.index("\n}\n", match.end())]
        self.function = functools.cache(lambda symbol: Function(self, *self.sources[symbol]))
        self.constant = functools.cache(lambda symbol: Tokens(self.constants[symbol], self).typed())
