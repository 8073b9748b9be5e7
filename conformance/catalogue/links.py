"""Links between records, code and tests. Source files are parsed, never imported."""

import ast
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from conformance.catalogue.locations import CODE_ROOT, SUITE_DIRECTORY
from conformance.catalogue.message_tables import added_tables
from conformance.catalogue.records import Part, Record

LISTED_CASES_TEST = "conformance.suite.across_sections.test_listed_cases:test_listed_case"
_ADDED_TABLE_TESTS = {
    "test": "conformance.suite.across_sections.test_added_tables:test_added_table",
    "recording": "conformance.suite.across_sections.test_added_tables:test_added_table_in_a_recording",
}
_MARKERS = ("clause", "in_recording")
EVIDENCE_METHODS = frozenset(["measurement", "analysis", "inspection"])


@dataclass(frozen=True)
class Marker:
    """A test's `@clause` or `@in_recording` marker, for one of the clauses that it names."""

    clause: str
    part: str | None
    test: str
    file: Path
    line: int


@cache
def locate(link: str) -> tuple[Path, int] | None:
    """The file and line that define `module:name`, where there is one."""
    module, _, qualified_name = link.partition(":")
    path = CODE_ROOT.joinpath(*module.split(".")).with_suffix(".py")
    if not path.is_file():
        return None
    node: ast.AST | None = _parsed(path)
    for name in qualified_name.split("."):
        node = next((each for each in getattr(node, "body", ()) if name in _defined_names(each)), None)
    return (path, node.lineno) if isinstance(node, ast.stmt) else None


def tests_of(record: Record, alone: bool = False) -> list[str]:
    """The tests that mark the clause, those that its record borrows, and those of its listed cases and added tables.

    Where it is the only record asked about, `alone` saves parsing the files that do not name it.
    """
    markers = markers_by_clause(f'"{record.id}"' if alone else "")
    marked = [marker.test for marker in markers.get(record.id, ())]
    by_table = [
        test for each in added_tables(record) for way, test in _ADDED_TABLE_TESTS.items() if way in each.part.by
    ]
    return list(dict.fromkeys([*marked, *record.tested_by, *([LISTED_CASES_TEST] if record.cases else []), *by_table]))


def is_judged_on_figures(part: Part) -> bool:
    """Evidence is a way to show it, and must then give figures that are compared with its limits."""
    return bool(part.figures) and not EVIDENCE_METHODS.isdisjoint(part.by)


def suite_modules() -> dict[str, Path]:
    paths = sorted(SUITE_DIRECTORY.rglob("test_*.py"))
    return {".".join(path.relative_to(CODE_ROOT).with_suffix("").parts): path for path in paths}


@cache
def markers_by_clause(in_files_with: str = "") -> dict[str, list[Marker]]:
    markers = defaultdict(list)
    for module, path in suite_modules().items():
        for function in _parsed(path).body if in_files_with in path.read_text(encoding="utf-8") else ():
            for call in getattr(function, "decorator_list", ()):
                if isinstance(call, ast.Call) and getattr(call.func, "id", None) in _MARKERS:
                    test = f"{module}:{_defined_names(function)[0]}"
                    part = next((ast.literal_eval(each.value) for each in call.keywords if each.arg == "part"), None)
                    for argument in call.args:
                        clause = ast.literal_eval(argument)
                        markers[clause].append(Marker(clause, part, test, path, argument.lineno))
    return dict(markers)


@cache
def _parsed(path: Path) -> ast.Module:
    return ast.parse(path.read_bytes())


def _defined_names(node: ast.AST) -> list[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return [node.name]
    targets = [node.target] if isinstance(node, ast.AnnAssign) else getattr(node, "targets", [])
    return [target.id for target in targets if isinstance(target, ast.Name)]
