"""Lists the claims about one build, and settles each."""

import functools
import sys
from dataclasses import dataclass
from pathlib import Path

from claims import big, digits, fields, kernels, table
from prover.case import Moduli, Unsettled
from prover.ir import Module
from prover.search import Search

sys.setrecursionlimit(20_000)


@functools.lru_cache(maxsize=2)
def _module(file):
    return Module(file.read_text())


def _bound(number):
    near = 1 << (number.bit_length() - (number < 3 << number.bit_length() >> 2))
    if number < 4 or abs(number - near) > 1:
        return str(number) if number < 4 else hex(number)
    return f"2^{near.bit_length() - 1}" + {-1: " - 1", 0: "", 1: " + 1"}[number - near]


@dataclass(frozen=True)
class Task:
    file: Path
    subject: object
    group: str
    name: str
    moduli: Moduli

    @property
    def title(self):
        low, high = map(_bound, (self.moduli.low, self.moduli.high))
        parity = "odd " if self.moduli.are_odd else ""
        moduli = f", {parity}moduli {low} to {high}" if self.moduli != table.ALL_MODULI else ""
        return self.group + moduli

    def claims(self):
        if isinstance(self.subject, digits.Digits):
            return [lambda path: getattr(digits, self.name)(path, self.subject)]
        if isinstance(self.subject, big.Big):
            return [lambda path: getattr(big, self.name)(path, self.subject)]
        if self.name in (kernel.__name__ for kernel in kernels.KERNELS):
            return [lambda path: getattr(kernels, self.name)(kernels.Lanes(path, self.subject))]
        return fields.claims(self.subject)[self.name]

    def covers(self, other):
        mine, theirs = self.moduli, other.moduli
        is_wider = mine.low <= theirs.low and theirs.high <= mine.high
        is_same = (self.group, self.name) == (other.group, other.name)
        return is_same and is_wider and mine.are_odd <= theirs.are_odd

    def settle(self):
        """Why the claim is not proven, if it is not."""
        try:
            for claim in self.claims():
                search = Search(_module(self.file), self.moduli)
                search.run(claim)
                if search.cases == 0:
                    return "no input reaches its goal"
        except Unsettled as fault:
            return str(fault)
        return None


def on_backend(file, backend, name):
    module = _module(file)
    for job, operations in fields.OPERATIONS.items():
        for field in table.entries(module, backend, job):
            names = operations.split()
            if job in ("transform", "short"):
                names += [kernel.__name__ for kernel in kernels.KERNELS]
            for operation in names:
                if moduli := fields.moduli_for(field, operation):
                    yield Task(file, field, field.name, operation, moduli)
    for _, sizes in table.ask(module, backend, "limbs", "describe", lambda path: path.receive(64)):
        for claim in digits.CLAIMS:
            subject = digits.Digits(backend, *sizes)
            yield Task(file, subject, f"Digits on {name}", claim.__name__, table.ALL_MODULI)
    for _, sizes in table.ask(module, backend, "big", "describe", lambda path: path.receive(64)):
        for claim in big.CLAIMS:
            subject = big.Big(backend, *sizes)
            yield Task(file, subject, f"Four limbs on {name}", claim.__name__, subject.moduli)


def of_build(file, only_backend=None):
    for backend, name in enumerate(table.backends(_module(file))):
        if only_backend in (None, name):
            yield from on_backend(file, backend, name)


def without_repeats(tasks):
    """Leaves out each claim that another makes of more moduli."""
    kept = []
    for task in sorted(tasks, key=lambda t: (t.moduli.low - t.moduli.high, t.moduli.are_odd)):
        if not any(other.covers(task) for other in kept):
            kept.append(task)
    return sorted(kept, key=lambda task: task.title)
