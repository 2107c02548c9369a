"""Follows compiled code on unknown values, and proves claims about its results.

`ir` reads the compiler's output. `machine` follows it, on `memory` and with `intrinsics`, and
builds `terms` of bits. `meaning` and `rounding` turn those into `polynomials`. A `case` holds
what is known of their unknowns, and `linear` asks Z3 what follows. `search` tries every case.
"""
