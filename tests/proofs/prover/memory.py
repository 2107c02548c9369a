"""Memory, byte by byte. An address is a block's number times 2^32, plus an offset.

A byte is known, or is `(term, index)`, or is `None` where nothing was written.
"""

import itertools

from . import terms
from .terms import Term


class Unwritten(tuple):
    """Bytes of which some were never written. They can be copied, and nothing else."""


def to_bytes(value, size):
    if isinstance(value, int):
        return list(value.to_bytes(size, "little"))
    if isinstance(value, Term):
        return terms.resize(value, value.width, 8 * size).bytes
    return [None] * size if value is None else list(value)


def from_bytes(cells):
    first = cells[0]
    if type(first) is tuple and cells == first[0].bytes:
        return first[0]
    if None in cells:
        return Unwritten(cells)
    if tuple not in map(type, cells):
        return int.from_bytes(bytes(cells), "little")
    if type(first) is tuple and cells == first[0].bytes[first[1] :][: len(cells)]:
        return terms.extract(first[0], 8 * first[1], 8 * len(cells))
    half = len(cells) // 2
    low, high = from_bytes(cells[:half]), from_bytes(cells[half:])
    return terms.join(low, 8 * half, high, 8 * (len(cells) - half))


def encode(kind, value):
    if kind.lanes:
        return [cell for lane in value for cell in to_bytes(lane, kind.bits // 8)]
    if kind.bits:
        return to_bytes(value, kind.size)
    cells = []
    for member, part in zip(kind.members, value or (), strict=True):
        cells += [None] * (0 if kind.is_packed else -len(cells) % member.align)
        cells += encode(member, part)
    return cells + [None] * (kind.size - len(cells))


def lanes(cells, bits):
    size = bits // 8
    return [from_bytes(cells[start : start + size]) for start in range(0, len(cells), size)]


def decode(kind, cells):
    if kind.lanes:
        return lanes(cells, kind.bits)
    if kind.bits:
        value = from_bytes(cells)
        return terms.extract(value, 0, kind.bits) if kind.bits % 8 else value
    values, start = [], 0
    for member in kind.members:
        start += 0 if kind.is_packed else -start % member.align
        values.append(decode(member, cells[start : start + member.size]))
        start += member.size
    return values


class Memory:
    def __init__(self):
        self.blocks, self.numbers = {}, itertools.count(1)

    def allocate(self, cells):
        number = next(self.numbers)
        self.blocks[number] = cells
        return number << 32

    def free(self, address):
        del self.blocks[address >> 32]

    def read(self, address, size):
        if size == 0:
            return []
        start = address & 0xFFFF_FFFF
        cells = self.blocks[address >> 32][start : start + size]
        assert len(cells) == size, "a read past a variable's end"
        return cells

    def write(self, address, cells):
        if cells:
            block, start = self.blocks[address >> 32], address & 0xFFFF_FFFF
            assert start + len(cells) <= len(block), "a write past a variable's end"
            block[start : start + len(cells)] = cells
