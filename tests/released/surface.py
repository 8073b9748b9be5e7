"""What a program can rely on: the names that docs/python.md lists, and each command's options."""

import contextlib
import importlib
import inspect
import io
import re

from conformance.cli.main import main


def public_names(page):
    rows = re.findall(r"(?m)^\| `((?:gbas_ref|conformance)[\w.]*)` \| (.*?) \|", page.read_text(encoding="utf-8"))
    return [f"{module}:{name}" for module, names in rows for name in re.findall(r"`(\w+)`", names)]


def signatures(names):
    """The parameters of each function, class and public method. One with a default ends in "="."""
    found = {}
    for link in names:
        module, name = link.split(":")
        value = getattr(importlib.import_module(module), name)
        found[link] = _parameters(value)
        for method, member in vars(value).items() if inspect.isclass(value) else ():
            if inspect.isfunction(member) and not method.startswith("_"):
                found[f"{link}.{method}"] = _parameters(member)
    return found


def options(command):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main([*command.split(), "--help"])
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][\w-]*", text.getvalue().split("\n\n")[0])))


def _parameters(value):
    try:
        listed = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        "*" * (each.kind == each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty) for each in listed
    ]
