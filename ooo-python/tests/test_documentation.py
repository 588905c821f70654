import doctest
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ooo

CHECKOUT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_s_examples_give_what_it_says(tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    text = (CHECKOUT / page).read_text("utf-8")
    blocks = re.findall(r"^```pycon\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, None, None)
    results = doctest.DocTestRunner().run(examples)
    assert results.attempted > 0
    assert results.failed == 0


def test_the_stubs_agree_with_the_extension(tmp_path):
    command = [sys.executable, "-m", "mypy.stubtest", "--concise", "ooo._ooo"]
    subprocess.run(command, cwd=tmp_path, check=True)


@pytest.mark.parametrize("name", ooo.__all__)
def test_every_public_name_has_a_docstring(name):
    public = getattr(ooo, name)
    assert public.__doc__
    assert public.__module__ == "ooo"
    for member, value in vars(public).items():
        if not member.startswith("_") and (callable(value) or inspect.isdatadescriptor(value)):
            assert inspect.getdoc(getattr(public, member)), member
