"""The code in the manual, the docstrings and the notebooks runs."""

import doctest
import importlib
import re
import runpy

import matplotlib.pyplot as plt
import nbformat
import pytest
from conftest import ROOT
from nbclient import NotebookClient

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    text, names = page.read_text(encoding="utf-8"), {}
    for block in re.findall(r"(?s)```python\n(.*?)```", text):
        exec(block, names)
    for target, anchor in re.findall(r"\]\(([^)#:]+)#?([^):]*)\)", text):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(
    "module",
    ["_communities", "_edges", "_estimators", "_evaluate", "_linkage.sweep", "_objectives", "_solve", "_tradeoff"],
)
def test_docstrings(module):
    runner = doctest.DocTestRunner()
    for name, thing in vars(importlib.import_module(f"localcc.{module}")).items():
        if getattr(thing, "__module__", "").startswith("localcc") and thing.__doc__:
            runner.run(doctest.DocTestParser().get_doctest(thing.__doc__, {}, name, None, None))
    assert runner.tries > 0
    assert runner.failures == 0


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.ipynb")), ids=lambda path: path.name)
def test_notebook(path):
    notebook = NotebookClient(nbformat.read(path, as_version=4), timeout=300).execute()
    assert any("image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", []))


def test_the_demo(capsys):
    runpy.run_path(str(ROOT / "examples/karate.py"))
    assert "8 (optimal)" in capsys.readouterr().out
