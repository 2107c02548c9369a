"""Asks Z3 whether inequalities can hold together, with each monomial taken for a variable.

That forgets much, so "they can" settles nothing. But "they cannot" is a proof, and a quick one.
"""

import functools

import z3

from .polynomials import Poly

# Z3's own count of its steps, so that no answer depends on the machine's speed.
_STEPS = 20_000_000


@functools.cache
def _context():
    return z3.Context()


@functools.lru_cache(maxsize=20_000)
def _is_unsatisfiable(script):
    script = f"(reset)(set-option :rlimit {_STEPS})(set-logic QF_LRA){script}(check-sat)"
    return z3.Z3_eval_smtlib2_string(_context().ref(), script).strip() == "unsat"


def without_fractions(row):
    """The row times the least power of the modulus that leaves no negative one."""
    lowest = min((dict(monomial).get(0, 0) for monomial in row.terms), default=0)
    return row * Poly.unknown(0, -lowest) if lowest < 0 else row


def is_impossible(rows, strict_rows):
    """Whether no values make each of `rows` at least 0, and each of `strict_rows` positive."""
    names = {(): "1"}

    def total(row):
        scale, parts = row.denominator(), []
        for monomial, c in row.terms.items():
            name, whole = names.setdefault(monomial, f"m{len(names)}"), int(c * scale)
            parts.append(f"(* {whole} {name})" if whole > 0 else f"(* (- {-whole}) {name})")
        return f"(+ 0 0 {' '.join(parts)})"

    facts = [f"(assert (> {total(row)} 0))" for row in strict_rows]
    facts += [f"(assert (>= {total(row)} 0))" for row in rows]
    variables = [f"(declare-const {name} Real)" for name in list(names.values())[1:]]
    return _is_unsatisfiable("".join(variables + facts))
