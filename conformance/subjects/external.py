"""An adapter: someone's program, run as a child process and restarted when it goes wrong."""

import os
import re
import shlex
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from conformance.adapter import NotOffered, Rejected
from conformance.core.protocol import Json, SubjectError, operation, operation_names
from conformance.subjects.implementation import Implementation
from conformance.subjects.json_rpc import request_line, result_of
from conformance.subjects.patience import Patience
from conformance.subjects.process import MAX_REPLY_BYTES, LineProcess
from conformance.subjects.source import file_summary
from gbas_ref.errors import InputError

DEFAULT_TIMEOUT_S = 5.0
_LONGEST_TIMEOUT_S = 86400
_SIGNS_OF_HIDING = r"No module named 'conformance\.adapter'|cannot import name 'adapter' from .*'conformance'"
_HIDDEN = "A file or folder of your own named `conformance` hides the package that the adapter imports. Rename it."
_NOT_A_PROGRAM = (
    '. For a script, name its interpreter, as in --adapter "python my_adapter.py". '
    "A program must be executable, and be named with its folder, as in ./my_adapter."
)

Transcript = Callable[[str, bytes], None]


class _Hang(SubjectError):
    pass


class Adapter(Implementation):
    """`transcript`, where it is given, gets every line in either direction."""

    def __init__(
        self, command: str, timeout_s: float = DEFAULT_TIMEOUT_S, transcript: Transcript | None = None
    ) -> None:
        if not 0 < timeout_s <= _LONGEST_TIMEOUT_S:
            raise InputError(f"--adapter-timeout must be above 0 and at most {_LONGEST_TIMEOUT_S} seconds")
        self._command, self._timeout_s = command, timeout_s
        self._transcript = transcript or (lambda direction, line: None)
        self._arguments = _split(command)
        self._environment = dict(os.environ)
        self._process: LineProcess | None = None
        self._requests = 0
        self._patience = Patience()
        self._problems = []
        try:
            description = self._start()
        except SubjectError as error:
            hint = [_HIDDEN] * any(re.search(_SIGNS_OF_HIDING, line) for line in error.log)
            self._problems = ["\n".join([f"The adapter `{command}` did not start: {error}", *error.log, *hint])]
            description = {"name": command, "version": "", "classes": [], "operations": []}
        except BaseException:
            self.close()
            raise
        super().__init__(description)

    def request(self, name: str, params: Json) -> Json:
        if reason := self._patience.exhausted(name):
            raise SubjectError(reason)
        if self._process is None:
            self._restart()
        try:
            result = self._exchange(name, params)
        except SubjectError as error:
            self._patience.faulted(name, str(error), hung=isinstance(error, _Hang))
            raise
        except (NotOffered, Rejected):
            self._patience.answered(name)
            raise
        self._patience.answered(name)
        return result

    def why_not_offered(self, name: str) -> str:
        return "the adapter did not start" if self._problems else super().why_not_offered(name)

    def summary(self) -> Json:
        described = {key: self.description[key] for key in ("name", "version", "operations")}
        # Unlike Path.is_file, this takes a word that is too long for no file at all.
        named = [each for each in self._arguments if os.path.isfile(each) and os.access(each, os.R_OK)]  # noqa: PTH113
        files = [file_summary(Path(each)) for each in named]
        return {"kind": "adapter", **described, "command": self._command, "files": files}

    def arguments(self) -> Sequence[str]:
        timeout = [] if self._timeout_s == DEFAULT_TIMEOUT_S else ["--adapter-timeout", f"{self._timeout_s:g}"]
        return ["--adapter", self._command, *timeout]

    def notes(self) -> Sequence[str]:
        unknown = [name for name in self.description["operations"] if name not in operation_names()]
        return [f"The adapter offers {', '.join(unknown)}, which the suite does not know."] if unknown else []

    def problems(self) -> Sequence[str]:
        return self._problems

    def close(self) -> None:
        if self._process is not None:
            self._process.stop(gently=True)
            self._process = None

    def _start(self) -> Json:
        try:
            self._process = LineProcess(self._arguments, self._environment)
        except OSError as error:
            program = self._arguments[0]
            # Unlike Path.is_file, this takes a word that is too long for no file at all.
            hint = _NOT_A_PROGRAM * os.path.isfile(program)  # noqa: PTH113
            raise SubjectError(f"cannot run {program!r}: {error.strerror}{hint}") from None
        try:
            return self._exchange("describe", {})
        except (NotOffered, Rejected):
            self.close()
            raise SubjectError("it refused describe, which every adapter must answer") from None

    def _restart(self) -> None:
        try:
            self._start()
        except SubjectError as error:
            self._patience.give_up(f"it did not start again: {error}")
            raise

    def _exchange(self, name: str, params: Json) -> Json:
        """After any fault the process is stopped, since its next line could belong to this request."""
        assert self._process is not None
        self._requests += 1
        try:
            line = self._reply_line(self._process, name, params)
            return result_of(line, self._requests, name)
        except SubjectError as error:
            error.log, self._process = self._process.stop(), None
            raise

    def _reply_line(self, process: LineProcess, name: str, params: Json) -> bytes:
        timeout_s = self._timeout_s * operation(name).timeout_factor
        request = request_line(self._requests, name, params)
        self._transcript("sent", request)
        try:
            line = process.exchange(request, timeout_s)
        except TimeoutError:
            raise _Hang(
                f"no answer to {name} within {timeout_s:g} s (flush each reply, or raise --adapter-timeout)"
            ) from None
        if not line:
            raise SubjectError(f"the adapter {_ending(process.exit_status())} before it answered {name}")
        self._transcript("received", line)
        if len(line) > MAX_REPLY_BYTES:
            raise SubjectError(f"the answer to {name} is longer than the limit of {MAX_REPLY_BYTES // 2**20} MiB")
        return line


def _ending(status: int | None) -> str:
    if status is None:
        return "closed its output"
    return f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"


def _split(command: str) -> list[str]:
    """Quoted as in a shell, but run without one. Backslashes stay, on Windows, because paths need them."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters, words.escape = True, "", "" if sys.platform == "win32" else "\\"
    try:
        arguments = list(words)
    except ValueError as error:
        raise InputError(f"--adapter {command!r}: {str(error).lower()}") from None
    if not arguments:
        raise InputError("--adapter needs a command")
    return arguments
