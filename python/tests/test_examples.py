"""The examples in the docstrings and in the manual."""

import doctest
import re
from importlib.metadata import metadata
from pathlib import Path

import pytest

import exact_ntt

ROOT = Path(__file__).parents[2]


def check(text: str | None, names: dict[str, object]) -> None:
    examples = doctest.DocTestParser().get_doctest(text or "", names, "examples", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted
    assert not failed


@pytest.mark.parametrize("name", ["", *exact_ntt.__all__])
def test_docstring(name: str) -> None:
    check(getattr(exact_ntt, name, exact_ntt).__doc__, vars(exact_ntt))


@pytest.mark.skipif(not (ROOT / "docs").exists(), reason="needs the repository")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "python/README.md"])
def test_manual(page: str) -> None:
    text = (ROOT / page).read_text("utf-8")
    check("\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL)), {})


def test_the_installed_package_carries_its_own_readme():
    readme = (Path(__file__).parents[1] / "README.md").read_text("utf-8")
    assert metadata("exact-ntt").get_payload().strip() == readme.strip()
