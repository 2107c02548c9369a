"""Has `rustc` print the code of `src/lib.rs` for a family of CPUs."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
WORK = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "proofs"
FAMILIES = ["x86_64", "aarch64"]
# No pass runs, so each function stays whole and keeps its name.
_FLAGS = ["no-prepopulate-passes", "passes=name-anon-globals", "symbol-mangling-version=v0"]


def compiled(family, name, change=None):
    """Builds a copy of the sources, with `(file, old, new)` changed, and gives the code's file."""
    copy, out = WORK / "sources", WORK / f"{name}.ll"
    shutil.rmtree(copy, ignore_errors=True)
    for folder in ("src", "tests/proofs"):
        left_out = shutil.ignore_patterns("target", "__pycache__", ".*")
        shutil.copytree(ROOT / folder, copy / folder, ignore=left_out, copy_function=shutil.copy)
    if change:
        file, old, new = copy / "src" / change[0], *change[1:]
        text = file.read_text()
        if text.count(old) != 1:
            raise LookupError(f"src/{change[0]} does not have `{old}` just once")
        file.write_text(text.replace(old, new))
    is_native = platform.machine().replace("arm64", "aarch64") == family
    cargo = ["cargo"] if is_native else [ROOT / ".ci/cross", family]
    flags = [f"--emit=llvm-ir={out}", "--cap-lints=allow", *(f"-C{flag}" for flag in _FLAGS)]
    out.unlink(missing_ok=True)
    subprocess.run(
        [*cargo, "rustc", "--quiet", "--locked", "--", *flags],
        cwd=copy / "tests/proofs",
        env={**os.environ, "CARGO_TARGET_DIR": str(WORK)},
        check=True,
    )
    return out
