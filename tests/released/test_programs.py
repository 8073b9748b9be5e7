"""A program written against a release keeps working. The files in 6e4b959/ describe that commit, and never change."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import pytest

from conformance.catalogue.links import locate
from conformance.catalogue.moved import current_link
from tests.released.surface import options, public_names, signatures
from tests.support import ROOT
from tests.test_docs import MANUAL, blocks

RELEASE = Path(__file__).with_name("6e4b959")
SURFACE = json.loads((RELEASE / "surface.json").read_text(encoding="utf-8"))
PUBLIC = public_names(ROOT / "docs/python.md")


@pytest.mark.parametrize(("name", "released"), SURFACE["signatures"].items(), ids=list(SURFACE["signatures"]))
def test_a_released_name_takes_the_calls_that_it_took(name, released):
    now = signatures(PUBLIC)[name]
    positional = [each.rstrip("=") for each in released if not each.startswith("*")]
    assert [each.rstrip("=") for each in now[: len(positional)]] == positional
    assert {each.strip("*=") for each in released} <= {each.strip("*=") for each in now}
    required_then = {each.strip("*") for each in released if not each.endswith("=")}
    assert {each.strip("*") for each in now if not each.endswith("=")} <= required_then


@pytest.mark.parametrize("command", SURFACE["options"])
def test_a_released_command_keeps_its_options(command):
    assert set(SURFACE["options"][command]) <= set(options(command))


def test_the_docs_and_examples_import_only_public_names():
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / "examples").rglob("*.py")]
    sources += [block for page in MANUAL if page.name != "clauses.md" for block in blocks(page, "python")]
    imported = {
        f"{node.module}:{alias.name}"
        for source in sources
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.ImportFrom) and node.module.startswith(("gbas_ref", "conformance"))
        for alias in node.names
    }
    assert imported - set(PUBLIC) == {"gbas_ref.vdb:messages"}


def test_every_link_that_a_record_could_hold_still_resolves():
    """When this fails, say in conformance/catalogue/moved.yaml where the name has gone."""
    links = (RELEASE / "links.txt").read_text(encoding="utf-8").split()
    retired = [link for link in links if current_link(link) is None]
    assert [link for link in links if link not in retired and locate(current_link(link)) is None] == []
    assert len(retired) == 8


@pytest.mark.parametrize(
    ("module", "arguments", "start"),
    [
        ("conformance", ["show", "B-3.6.5.1"], "B-3.6.5.1"),
        ("conformance.subjects.reference", [], '{"jsonrpc"'),
        ("conformance.reporting.operations_page", [], "# "),
        ("conformance.reporting.interpretations_page", [], "# Interpretations"),
        ("conformance.analyses.validation", [], "# Validation"),
    ],
)
def test_a_documented_module_runs(module, arguments, start):
    request = '{"jsonrpc": "2.0", "id": 1, "method": "describe", "params": {}}\n'
    finished = subprocess.run(
        [sys.executable, "-m", module, *arguments], input=request, capture_output=True, encoding="utf-8", check=True
    )
    assert finished.stdout.lstrip().startswith(start)
