import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from conformance.reporting.interpretations_page import interpretations_page
from conformance.reporting.operations_page import operations_page
from tests.support import ROOT

MANUAL = sorted((ROOT / "docs").glob("*.md"))
PAGES = [ROOT / "README.md", *MANUAL]
TUTORIAL = ROOT / "docs/tutorial.md"


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(("name", "page"), [("operations", operations_page), ("interpretations", interpretations_page)])
def test_a_generated_page_is_current(name, page):
    assert (ROOT / f"docs/{name}.md").read_text(encoding="utf-8") == page()


def run_commands(commands, folder):
    if not (folder / "examples").exists():
        shutil.copytree(ROOT / "examples", folder / "examples")
        (folder / "conformance").symlink_to(ROOT / "conformance")
    script = f'gbas() {{ {shlex.quote(sys.executable)} -m conformance "$@"; }}\n{commands}'
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    return subprocess.run(
        ["bash", "-exo", "pipefail", "-c", script], cwd=folder, env=environment, capture_output=True, text=True
    )


@pytest.mark.parametrize(
    "page", [each for each in MANUAL if blocks(each, "sh") and each != TUTORIAL], ids=lambda page: page.name
)
def test_the_commands_run_as_written(page, tmp_path):
    """Blocks marked `console` are slow, or need the reader's own files. CI runs the README's commands itself."""
    finished = run_commands("".join(blocks(page, "sh")), tmp_path)
    assert finished.returncode == 0, finished.stdout[-2000:] + finished.stderr[-2000:]


def test_the_tutorial_fails_is_mended_and_prints_what_it_quotes(tmp_path):
    adapter, statuses, printed = tmp_path / "my_adapter.py", [], ""
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", TUTORIAL.read_text(encoding="utf-8")):
        if language == "python":
            adapter.write_text(block)
        elif language == "diff":
            old, new = (line[1:] for line in block.splitlines())
            adapter.write_text(adapter.read_text().replace(old, new))
        elif language == "sh":
            finished = run_commands(block, tmp_path)
            statuses.append(finished.returncode)
            printed = " ".join(finished.stdout.split())
        elif language == "text":
            assert [piece for piece in block.split("…") if " ".join(piece.split()) not in printed] == [], printed
    assert statuses == [1, 0, 0, 0]
    assert (tmp_path / "reports/runs/latest/report.html").exists()


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_a_page_opens_with_its_purpose_and_a_command(page):
    opening = re.match(r"(?s)# [^\n]+\n\n`?\w.*?\n```(\w+)", page.read_text(encoding="utf-8"))
    assert opening and opening[1] in ("sh", "console") and opening[0].count("\n") <= 10


@pytest.mark.parametrize("name", ["messages", "recordings"])
def test_the_python_examples_run(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = blocks(ROOT / f"docs/{name}.md", "python")
    assert examples
    for example in examples:
        exec(example, {})


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append((file, anchor))
    assert broken == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in MANUAL if f"(docs/{page.name})" not in readme] == []
