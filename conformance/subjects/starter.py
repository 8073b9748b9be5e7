"""The source of a starting adapter, written from the operations' schemas."""

from collections.abc import Iterable

from conformance.core.protocol import operation

_HEADER = '''\
"""An adapter for gbas-conformance.

In each function, replace `raise NotOffered` with a call to your code. Delete the functions that you cannot
offer; their clauses are then not tested. Raise `Rejected` where your code refuses its input.
"""

from conformance.adapter import NotOffered, Rejected, serve  # noqa: F401
'''


def starter_source(designation: str, operations: Iterable[str]) -> str:
    names = list(operations)
    footer = (
        "OPERATIONS = [\n" + "".join(f'    "{name}",\n' for name in names) + "]\n"
        "offered = [globals()[name] for name in OPERATIONS if name in globals()]\n"
        f'serve(offered, name="my equipment", version="0.1", classes=["{designation}"])\n'
    )
    return "\n\n".join([_HEADER, *map(_function, names), footer])


def _function(name: str) -> str:
    params, result = operation(name).schema("params"), operation(name).schema("result")
    required = params.get("required", [])
    arguments = [*required, *(f"{each}=None" for each in params["properties"] if each not in required)]
    returned = ", ".join(f'"{field}": ...' for field in result.get("required", ()))
    return (
        f"def {name}({', '.join(arguments)}):\n"
        f'    """{operation(name).definition["summary"]}. Return {{{returned}}}."""\n'
        "    raise NotOffered\n"
    )
