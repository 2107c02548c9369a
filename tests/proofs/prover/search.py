"""Tries a claim on every range of moduli, every path through the code and every case."""

from . import memory, terms
from .case import Impossible, TwoCases, TwoRanges, Unsettled
from .machine import Machine, Panic
from .meaning import Meaning
from .terms import Term, compare, is_known


def _conjuncts(condition, truth):
    """Conditions on single lanes that follow from one. Leaving any out is safe."""
    if is_known(condition):
        return []
    match condition.op, *condition.args:
        case "xor", x, 1:
            return _conjuncts(x, not truth)
        case "eq", _, x, 0 if truth and x.op in ("or", "umax", "join"):
            parts = [part for part in (x.args[0], x.args[-1]) if not is_known(part)]
            zeros = [compare("eq", part.width, part, 0) for part in parts]
            return [conjunct for zero in zeros for conjunct in _conjuncts(zero, True)]
        case "eq", _, x, 0 if not truth and x.op in ("or", "umax", "join"):
            return []
    return [(condition, truth)]


class Path(Machine):
    """One way through the code, which a claim calls and states goals on."""

    def __init__(self, search, moduli, turns):
        super().__init__(search.module)
        self.search, self.moduli = search, moduli
        self.planned, self.turns = list(turns), {}
        self.arguments, self.results = [], []
        # What `prover_apply` calls.
        self.contracts = None

    def branch(self, condition):
        if not condition.inputs:
            return self.search.depends_on_modulus(self.moduli, condition)
        if condition not in self.turns:
            if len(self.turns) == len(self.planned):
                self.search.pending.append((self.moduli, [*self.planned, False]))
                self.planned.append(True)
            self.turns[condition] = self.planned[len(self.turns)]
        return self.turns[condition]

    def send(self, bits, values):
        self.arguments += [cell for value in values for cell in memory.to_bytes(value, bits // 8)]

    def receive(self, bits):
        return memory.lanes(self.results.pop(0), bits)

    def enter(self, backend, job, call):
        """Calls the function of that name in `src/lib.rs`, on all that has been sent."""
        later, self.arguments, self.results = self.arguments, [], []
        self.send(64, [backend])
        for text in (job, call):
            self.send(64, [self.memory.allocate(list(text.encode())), len(text)])
        self.arguments += later
        self.call("@enter", None, [])

    def prover_take(self, place, size):
        assert size <= len(self.arguments), "an argument is missing"
        self.memory.write(place, self.arguments[:size])
        del self.arguments[:size]

    def prover_give(self, place, size):
        self.results.append(self.memory.read(place, size))

    def prover_apply(self, place, size):
        later, self.arguments = self.arguments, []
        self.contracts(bytes(self.memory.read(place, size)).decode())
        self.arguments += later

    def prover_forget(self, place, size, placeholder):
        words = memory.lanes(self.memory.read(place, size), 64)
        for index, word in enumerate(words):
            kept = terms.modulus() if word == placeholder else None
            self.memory.write(place + 8 * index, memory.to_bytes(kept, 8))

    def assumptions(self):
        return [each for turn in self.turns.items() for each in _conjuncts(*turn)]

    def prove(self, goal, *values):
        """Runs `goal(case, *values)` in every case. It may depend on no other terms."""
        inputs = frozenset().union(*(value.inputs for value in values if isinstance(value, Term)))
        assumptions = [each for each in self.assumptions() if each[0].inputs & inputs]
        self.search.prove(self.moduli, assumptions, goal, values)


class Search:
    def __init__(self, module, moduli):
        self.module, self.pending = module, [(moduli, [])]
        self.proven, self.on_modulus = set(), {}
        # Cases in which a goal was shown. A claim with none has shown nothing.
        self.cases = 0

    def depends_on_modulus(self, moduli, condition):
        if (moduli, condition) not in self.on_modulus:
            self.on_modulus[moduli, condition] = Meaning(moduli).holds(condition)
        return self.on_modulus[moduli, condition]

    def prove(self, moduli, assumptions, goal, values):
        """Lanes whose terms have the same shape are proven once."""
        flat = [*values, *(part for assumption in assumptions for part in assumption)]
        key = (moduli, goal, terms.shape(flat))
        cases = [] if key in self.proven else [Meaning(moduli)]
        while cases:
            case = cases.pop()
            try:
                for condition, truth in assumptions:
                    case.assume(condition, truth)
                goal(case, *values)
                self.cases += 1
            except TwoCases as split:
                cases += [case.with_sign(*split.args, sign) for sign in (True, False)]
            except Impossible:
                pass
        self.proven.add(key)

    def run(self, claim):
        """Calls `claim(path)` on each path. Raises `Unsettled` unless all of its goals follow."""
        while self.pending:
            moduli, turns = self.pending.pop()
            path = Path(self, moduli, turns)
            try:
                self._follow(claim, path)
            except TwoRanges as split:
                # The paths that were found on the whole range start again on each part.
                self.pending = [each for each in self.pending if each[0] != moduli]
                self.pending += [(part, []) for part in moduli.split(*split.args)]
            except Unsettled as fault:
                raise Unsettled(f"{fault}, modulo {moduli.low:#x} to {moduli.high:#x}") from None
        terms.forget_all()

    def _follow(self, claim, path):
        try:
            claim(path)
        except Panic as panic:
            cause = str(panic)

            def never(_):
                raise Unsettled(f"it may fail: {cause}")

            self.prove(path.moduli, path.assumptions(), never, [])
