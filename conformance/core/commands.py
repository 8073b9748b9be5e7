"""Commands that we print for the user to run, quoted for the shell that they have."""

import re
import shlex
import subprocess
import sys
from collections.abc import Iterable


def command_text(words: Iterable[str]) -> str:
    """For cmd.exe on Windows, and for a POSIX shell elsewhere."""
    return " ".join(map(_for_cmd, words)) if sys.platform == "win32" else shlex.join(words)


def _for_cmd(word: str) -> str:
    quoted = subprocess.list2cmdline([word])
    if quoted.startswith('"') or not re.search(r"[&|<>^(),;]", word):
        return quoted
    return '"' + re.sub(r"(\\+)$", r"\1\1", quoted) + '"'
