"""The subject's own copy of the reference. The suite keeps the modules with which it builds and reads streams."""

import importlib
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any

from conformance.adapter import Handler
from conformance.subjects import reference

Lines = set[tuple[str, int]]


def fresh_handlers(modules: Iterable[str], file: Path | None = None, source: str = "") -> dict[str, Handler]:
    """Imports the subject again, with `source` in place of `file`. What was imported before that file is kept."""
    loaded = _loaded_modules()
    first = next((index for index, module in enumerate(loaded) if module.__file__ == str(file)), 0)
    for module in loaded[first:]:
        package, _, name = module.__name__.rpartition(".")
        del sys.modules[module.__name__]
        delattr(sys.modules[package], name)
    original = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> Any:
        return compile(source, loader.path, "exec") if loader.path == str(file) else original(loader, name)

    SourceFileLoader.get_code = get_code
    served = [importlib.import_module(f"{reference.__name__}.{name}") for name in modules]
    SourceFileLoader.get_code = original
    return {each.__name__: reference.rejecting(each) for module in served for each in module.OPERATIONS}


@contextmanager
def tracing(files: Iterable[Path]) -> Iterator[Lines]:
    """The lines of these files that are run. Their caches are emptied first, as those would hide some."""
    names, lines = set(map(str, files)), Lines()
    for module in _loaded_modules():
        for value in vars(module).values() if module.__file__ in names else ():
            if hasattr(value, "cache_clear"):
                value.cache_clear()

    unseen: dict[CodeType, set[int]] = {}

    def note(frame: FrameType, event: str, argument: Any) -> Any:
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        unseen[frame.f_code].discard(frame.f_lineno)
        return note

    def enter(frame: FrameType, event: str, argument: Any) -> Any:
        """A function is traced only until each of its lines has run."""
        code = frame.f_code
        if code.co_filename not in names:
            return None
        if code not in unseen:
            own = {line for _, _, line in code.co_lines() if line}
            unseen[code] = own - {code.co_firstlineno} or own
        return note if unseen[code] else None

    sys.settrace(enter)
    try:
        yield lines
    finally:
        sys.settrace(None)


def _loaded_modules() -> list[ModuleType]:
    """Each comes after those that it imports. The errors stay shared, so that they are still caught."""
    return [
        module
        for name, module in sys.modules.items()
        if name.startswith(("gbas_ref", reference.__name__))
        and name != "gbas_ref.errors"
        and not hasattr(module, "__path__")
    ]
