"""Proves every claim, and then sees each planted fault rejected. `run` starts it."""

import argparse
import itertools
import re
import sys
from concurrent.futures import ProcessPoolExecutor

import builds
import tasks
from faults import FAULTS


def _listed(family):
    return list(tasks.of_build(builds.compiled(family, family)))


def _prove(pool, pattern):
    """Prints a line for each field, and gives whether each claim holds."""
    listed = tasks.without_repeats(itertools.chain(*map(_listed, builds.FAMILIES)))
    listed = [task for task in listed if re.search(pattern, f"{task.title}: {task.name}")]
    outcomes, passes = zip(listed, pool.map(tasks.Task.settle, listed), strict=True), []
    for title, group in itertools.groupby(outcomes, key=lambda outcome: outcome[0].title):
        faults = {task.name: fault for task, fault in group}
        print(f"{title}: {' '.join(name for name in faults if not faults[name])}", flush=True)
        for name in filter(faults.get, faults):
            print(f"NOT PROVEN  {title}: {name}: {faults[name]}", flush=True)
        passes += [not fault for fault in faults.values()]
    return passes


def _objection(fault, file):
    """Why the fault's claim does not hold of its build, if it does not."""
    listed = tasks.without_repeats(tasks.of_build(file, fault.backend))
    faults = (task.settle() for task in listed if (task.group, task.name) == fault.claim)
    objection = next(filter(None, faults), None)
    file.unlink()
    return objection


def _plant(pool):
    """Prints a line for each fault, and gives whether each is rejected."""
    pending, passes = [], []
    for number, fault in enumerate(FAULTS):
        file = builds.compiled(fault.family, f"fault-{number}", fault.change)
        pending.append(pool.submit(_objection, fault, file))
    for fault, objection in zip(FAULTS, (each.result() for each in pending), strict=True):
        verdict = "rejected" if objection else "NOT REJECTED"
        print(f"{verdict}: {fault.name}. {': '.join(fault.claim)}: {objection}", flush=True)
        passes.append(bool(objection))
    return passes


def main():
    parser = argparse.ArgumentParser(prog="tests/proofs/run", description=__doc__)
    parser.add_argument("--only", metavar="REGEX", help="prove the claims whose lines match")
    pattern = parser.parse_args().only
    with ProcessPoolExecutor() as pool:
        passes = _prove(pool, pattern or "")
        print(f"{sum(passes)} of {len(passes)} claims are proven.", flush=True)
        passes += _plant(pool) if pattern is None else []
    print(f"proofs: {sum(passes)} passed, {len(passes) - sum(passes)} failed")
    sys.exit(not (passes and all(passes)))


if __name__ == "__main__":
    main()
