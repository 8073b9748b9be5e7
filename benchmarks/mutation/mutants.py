"""Mutants of a source file, made with mutmut's operators."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import libcst
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators

# The operators that edit strings, or put None in place of a value, are left out: nearly all their mutants
# crash at once or change only an error's wording, which would flatter the figure.
KINDS = ("number", "name", "operator", "operator.unary", "assignment.augmented", "keyword", "if_expression")


@dataclass(frozen=True)
class Mutant:
    """`name` is the file, the line's text and the change, so that it outlasts edits elsewhere in the file."""

    name: str
    file: Path
    statement_lines: range
    runs_on_import: bool
    module: libcst.Module
    node: libcst.CSTNode
    replacement: libcst.CSTNode

    def source(self) -> str:
        return self.module.deep_replace(self.node, self.replacement).code


def mutants_of(file: Path, root: Path) -> Iterator[Mutant]:
    wrapper = MetadataWrapper(libcst.parse_module(file.read_text(encoding="utf-8")))
    module, positions = wrapper.module, wrapper.resolve(PositionProvider)
    lines, seen = module.code.splitlines(), Counter[str]()
    for node, statement, runs_on_import in _nodes(module, module, True):
        for node_type, kind, operator in mutation_operators:
            for replacement in operator(node) if kind in KINDS and isinstance(node, node_type) else ():
                start = positions[node].start
                change = " ".join(module.code_for_node(replacement).split())
                name = f"{file.relative_to(root)}: {lines[start.line - 1].strip()} @{start.column} => {change}"
                seen[name] += 1
                span = range(positions[statement].start.line, positions[statement].end.line + 1)
                numbered = name if seen[name] == 1 else f"{name} #{seen[name]}"
                yield Mutant(numbered, file, span, runs_on_import, module, node, replacement)


def _nodes(
    node: libcst.CSTNode, statement: libcst.CSTNode, runs_on_import: bool
) -> Iterator[tuple[libcst.CSTNode, libcst.CSTNode, bool]]:
    """Each node with its statement. Annotations, decorators and the wording of errors hold no behaviour."""
    if isinstance(node, libcst.Annotation | libcst.Decorator | libcst.Raise):
        return
    statement = node if isinstance(node, libcst.BaseStatement) else statement
    yield node, statement, runs_on_import
    for child in node.children:
        is_body = isinstance(node, libcst.FunctionDef) and child is node.body
        yield from _nodes(child, statement, runs_on_import and not is_body)
