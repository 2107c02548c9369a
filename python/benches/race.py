"""Race exact_ntt against NumPy, SciPy, python-flint and gmpy2, on one thread.

All entrants of a row must give the same answer. Its figure is the fastest peer's time over ours.
"""

import argparse
import csv
import gc
import os
import statistics
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from typing import Any

import long_rows
import numpy as np
import short_rows
from entrants import OURS, Entrants, integers

import exact_ntt

RACES = {"python": long_rows.rows, "python-short": short_rows.rows}
PEERS = ("numpy", "scipy", "python-flint", "gmpy2")
HEADER = ["backend", "race", "aside", "work", "size", "label", "entrant", "seconds"]
TURN, ROW = 2e-3, 0.4  # seconds: one entrant's turn at least, and a row after its third round
HOPELESS = 3  # a peer this many times slower than the fastest peer sits out the later rounds


def turn(call: Callable[[], Any]) -> float:
    """Return the CPU seconds of one call, from a batch of them."""
    start, calls, batch = time.process_time(), 0, 1
    while (elapsed := time.process_time() - start) < TURN:
        for _ in range(batch):
            call()
        calls += batch
        batch = calls
    return elapsed / calls


def plain(answer: Any) -> Any:
    """An answer in lists and int, whoever gave it."""
    if isinstance(answer, tuple):
        return tuple(map(plain, answer))
    if hasattr(answer, "coeffs"):
        return integers(answer, 0)
    if isinstance(answer, exact_ntt.Poly):
        return answer.coefficients
    return answer.tolist() if isinstance(answer, np.ndarray) else answer


def measure(entrants: Entrants) -> dict[str, float]:
    """Check the answers, then return each entrant's median time."""
    ours, *others = (plain(call()) for call in entrants.values())
    if any(answer != ours for answer in others):
        raise SystemExit("the entrants disagree")
    turns = {name: [turn(call)] for name, call in entrants.items()}
    start = time.process_time()
    for done in range(1, 15):
        if done >= 3 and time.process_time() - start > ROW:
            break
        fastest = min(min(times) for name, times in turns.items() if name != OURS)
        for name, call in entrants.items():
            if name == OURS or min(turns[name]) <= HOPELESS * fastest:
                turns[name].append(turn(call))
    return {name: statistics.median(times) for name, times in turns.items()}


def record(file: Path, race: str, lines: list[list[str]]) -> None:
    """Put the lines in the data file of the Rust races, in place of this back end's old ones."""
    old = file.read_text("utf-8").splitlines() if file.exists() else []
    notes = [line for line in old if line.startswith("# ") and not line.startswith(f"# {race}:")]
    peers = ", ".join(f"{name} {version(name)}" for name in PEERS)
    notes.append(f"# {race}: CPython {python_version()}, {peers}")
    kept = list(csv.reader(line for line in old if not line.startswith("# ")))[1:]
    kept = [line for line in kept if line[:2] != [exact_ntt.backend(), race]]
    with file.open("w", encoding="utf-8", newline="") as out:
        out.writelines(f"{note}\n" for note in notes)
        csv.writer(out, lineterminator="\n").writerows([HEADER, *kept, *lines])


def run(race: str, text: str) -> list[list[str]]:
    """Print the rows that have this text, and return their lines for the data file."""
    lines, figures = [], []
    for row in RACES[race]():
        name = f"{row.work}: {row.label}"
        if text not in name:
            continue
        times = measure(row.enter(row.sizes, row.bits) if row.bits else row.enter(row.sizes))
        figure = min(times[peer] for peer in times if peer != OURS) / times[OURS]
        figures.append((figure, name))
        shared = [exact_ntt.backend(), race, "", row.work, str(row.sizes[0]), row.label]
        lines += [[*shared, entrant, f"{seconds:.3e}"] for entrant, seconds in times.items()]
        spelled = (f"{entrant} {1e6 * seconds:.4g} µs" for entrant, seconds in times.items())
        print(f"{name:<48} {figure:6.2f}x", *spelled, sep="  ", flush=True)
    if figures:
        mean = statistics.geometric_mean(figure for figure, _ in figures)
        (worst, name), lost = min(figures), sum(figure < 1 for figure, _ in figures)
        print(f"\n{race} on {exact_ntt.backend()}: geometric mean {mean:.2f}", end=", ")
        print(f"{lost} of {len(figures)} lost, worst {worst:.2f} ({name})\n")
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--race", choices=RACES, help="run only this race")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--filter", default="", metavar="TEXT", help="run only rows with this text")
    choice.add_argument(
        "--record", type=Path, metavar="FILE", help="keep the rows in this CSV file"
    )
    arguments = parser.parse_args()
    os.environ["RAYON_NUM_THREADS"] = "1"
    gc.disable()  # as timeit does

    races = [arguments.race] if arguments.race else RACES
    results = {race: run(race, arguments.filter) for race in races}
    if not any(results.values()):
        parser.error("no row's label contains the filter")
    for race in races if arguments.record else ():
        record(arguments.record, race, results[race])


if __name__ == "__main__":
    main()
