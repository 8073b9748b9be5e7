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


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(("name", "page"), [("operations", operations_page), ("interpretations", interpretations_page)])
def test_a_generated_page_is_current(name, page):
    assert (ROOT / f"docs/{name}.md").read_text(encoding="utf-8") == page()


@pytest.mark.parametrize("page", [each for each in MANUAL if blocks(each, "sh")], ids=lambda page: page.name)
def test_the_commands_run_as_written(page, tmp_path):
    """Blocks marked `console` are slow, or need the reader's own files. CI runs the README's commands itself."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "conformance").symlink_to(ROOT / "conformance")
    python = shlex.quote(sys.executable)
    script = f'gbas() {{ {python} -m conformance "$@"; }}\n' + "".join(blocks(page, "sh"))
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    finished = subprocess.run(
        ["bash", "-exo", "pipefail", "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert finished.returncode == 0, finished.stdout[-2000:] + finished.stderr[-2000:]


@pytest.mark.parametrize("name", ["messages", "recordings"])
def test_the_python_examples_run(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = blocks(ROOT / f"docs/{name}.md", "python")
    assert examples
    for example in examples:
        exec(example, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in MANUAL if f"(docs/{page.name})" not in readme] == []
