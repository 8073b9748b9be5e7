"""Picks the command, and turns bad input into a message and exit status 2."""

import argparse
import atexit
import contextlib
import errno
import gc
import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from conformance.core.commands import command_text
from conformance.core.printable import printable
from gbas_ref import __version__
from gbas_ref.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141

_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_DESCRIPTION = (
    "Judge GBAS equipment against ICAO's 2010 development baseline SARPs. "
    "That is not the Annex 10 in force, and a verdict is no certification."
)


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:
        arguments = sys.argv[1:]
        _prepare_process()
    try:
        options = _parser(arguments).parse_args(_with_zones_attached(arguments))
        options.command_words = ["gbas", *arguments]
        options.command_line = command_text(options.command_words)
        status: int = options.main(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"gbas: {printable(str(error))}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        # After a hang-up there is no terminal to tell.
        with contextlib.suppress(OSError):
            print("gbas: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return BROKEN_PIPE
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) or error.filename:
            raise
        _discard_output()
        print(f"gbas: the output cannot be written: {error.strerror}", file=sys.stderr)
        return BAD_INPUT
    return status


def _discard_output() -> None:
    """Without this, Python complains again as it flushes the output on its way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _prepare_process() -> None:
    """A request to terminate and a hang-up clean up as Ctrl-C does. A console that lacks σ does not crash on it."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, signal.default_int_handler)
    # Looking for cycles among the modules as they load, and again on the way out, takes a fifth of a short command.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _with_zones_attached(arguments: Sequence[str]) -> list[str]:
    """argparse would take the value in `--time-zone -03:30` for another option."""
    joined: list[str] = []
    for argument in arguments:
        if joined[-1:] == ["--time-zone"] and argument[:1] == "-" and argument[1:2].isdigit():
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def _parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    """Only the chosen command is imported, which keeps the others' libraries out of the start-up."""
    parser = argparse.ArgumentParser(prog="gbas", description=_DESCRIPTION, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"gbas-conformance {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for path in sorted(Path(__file__).with_name("commands").glob("[a-z]*.py")):
        name = path.stem.replace("_", "-")
        summary = path.read_text(encoding="utf-8").partition("\n")[0].strip('"')
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if arguments and arguments[0] == name:
            module = importlib.import_module(f"conformance.cli.commands.{path.stem}")
            module.add_arguments(command)
            command.set_defaults(main=module.main)
    return parser
