"""The examples in the docstrings and in the manual."""

import doctest
import re
from pathlib import Path

import pytest

import exact_ntt

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def check(text: str | None, names: dict[str, object]) -> None:
    examples = doctest.DocTestParser().get_doctest(text or "", names, "examples", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted
    assert not failed


@pytest.mark.parametrize("name", ["", *exact_ntt.__all__])
def test_docstring(name: str) -> None:
    check(getattr(exact_ntt, name, exact_ntt).__doc__, vars(exact_ntt))


@pytest.mark.skipif(not MANUAL.exists(), reason="needs the repository")
def test_manual() -> None:
    check("\n".join(re.findall(r"```pycon\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)), {})
