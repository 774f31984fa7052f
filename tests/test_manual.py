"""The manual's examples run, its links lead somewhere, and it lists the whole public API."""

import re
from pathlib import Path

import pytest

import opij1di_solver

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in (*sorted(ROOT.glob("README*.md")), *sorted((ROOT / "docs").glob("*.md")))
}


def blocks(language):
    return [
        block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)
    ]


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.count("\n"))
def test_python_examples_run(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, names := {})
    assert names["result"].status == "feasible"


@pytest.mark.parametrize("text", blocks("json"), ids=len)
def test_instance_files_can_be_solved(text, tmp_path):
    (path := tmp_path / "example.json").write_text(text, encoding="utf-8")
    assert opij1di_solver.solve(opij1di_solver.load(path)).status == "feasible"


def test_links_and_pointers_to_code_lead_somewhere():
    sources = {
        path.as_posix()
        for folder in ("solver", "opij1di_gui", "tests", "docs")
        for path in (ROOT / folder).rglob("*.py")
    }
    for page, text in PAGES.items():
        for target in re.findall(r"\]\(([^)#]+)", text):
            assert (page.parent / target).exists(), (page.name, target)
        for module in re.findall(r"`\s*([\w/]+\.py)`", text):
            assert any(source.endswith(f"/{module}") for source in sources), (page.name, module)


def test_the_public_api_is_documented():
    page = PAGES[ROOT / "docs" / "commands.md"]
    assert [name for name in opij1di_solver.__all__ if f"`{name}" not in page] == []
