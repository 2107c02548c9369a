"""Walks the library's table of fields, by following `with_field!` on an unknown modulus."""

import re
from dataclasses import dataclass, replace

from prover.case import Moduli
from prover.search import Search

from .contracts import contracts_of

ALL_MODULI = Moduli(1, 2**64 - 1)


@dataclass(frozen=True)
class Entry:
    """A field that one back end uses for a job, on a range of moduli."""

    backend: int
    job: str
    moduli: Moduli
    name: str
    lanes: int
    bits: int
    dot_shift: int
    digit_bits: int

    @property
    def contracts(self):
        return contracts_of(self.name, self.lanes)

    def call(self, path, name, *arguments, job=None):
        """Each argument is a list of lanes, or a width and such a list."""
        for argument in arguments:
            path.send(*(argument if isinstance(argument, tuple) else (self.bits, argument)))
        path.enter(self.backend, job or self.job, name)

    def vector(self, form, count=1, bits=None):
        return [form.any(bits or self.bits) for _ in range(count * self.lanes)]


def ask(module, backend, job, call, read, moduli=ALL_MODULI):
    """What `read(path)` makes of each answer to a call, with the moduli that it holds for."""
    answers = []

    def claim(path):
        path.enter(backend, job, call)
        if path.results:
            answers.append((path.moduli, read(path)))

    Search(module, moduli).run(claim)
    return sorted(answers, key=lambda answer: answer[0].low)


def _text(path):
    return bytes(path.receive(8)).decode()


def backends(module):
    names = []
    while answers := ask(module, len(names), "name", "", _text):
        names.append(answers[0][1])
    return names


def entries(module, backend, job):
    def read(path):
        return re.sub(r"\w+::", "", _text(path)), *path.receive(64), *path.receive(32)

    found = []
    for moduli, description in ask(module, backend, job, "describe", read):
        entry = Entry(backend, job, moduli, *description)
        if found and (found[-1].name, found[-1].moduli.high + 1) == (entry.name, moduli.low):
            entry = replace(entry, moduli=replace(moduli, low=found.pop().moduli.low))
        found.append(entry)
    return found
