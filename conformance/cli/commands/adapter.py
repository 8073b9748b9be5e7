"""Write a starting adapter, or check an adapter's handshake."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from conformance.adapter import NotOffered, Rejected
from conformance.catalogue.targets import parse_target
from conformance.core.commands import command_text
from conformance.core.output import write_files
from conformance.core.printable import printable
from conformance.core.protocol import SubjectError, operation_names
from conformance.reporting.exports import first_requests
from conformance.subjects.external import Adapter
from conformance.subjects.sources.adapter import add_timeout_option
from conformance.subjects.starter import starter_source
from gbas_ref.errors import InputError

_LONGEST_LINE = 300


def add_arguments(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    new = actions.add_parser("new", help="write a Python adapter with a function for each operation of a class")
    new.add_argument("file", type=Path, metavar="FILE", help="the file to write, which must not exist")
    new.add_argument("--class", dest="designation", required=True, metavar="CLASS", help="such as 'GAEC C'")
    check = actions.add_parser("check", help="show the handshake and one exchange for each operation offered")
    check.add_argument("command", metavar="COMMAND", help="as for `gbas run --adapter`")
    add_timeout_option(check.add_argument)
    check.epilog = "Exit status: 0 if the adapter follows the protocol, 1 if not. No answer's value is judged."


def main(options: Namespace) -> int:
    return _new(options.file, options.designation) if options.action == "new" else _check(options)


def _new(file: Path, designation: str) -> int:
    target = parse_target(designation)
    if file.exists():
        raise InputError("already exists, and is left as it is", file)
    write_files(file.parent, {file.name: starter_source(target.designation, first_requests([target.designation]))})
    command = command_text([command_text(["python", str(file)])])
    print(printable(f"Wrote {file}. Fill in the functions that you can, then:\n  gbas run --adapter {command}"))
    return 0


def _check(options: Namespace) -> int:
    adapter = Adapter(options.command, options.adapter_timeout, _show_line)
    try:
        faults = list(adapter.problems()) or _description_faults(adapter) or _exchange_faults(adapter)
    finally:
        adapter.close()
    print(printable("\n".join(["", *(faults or ["The adapter follows the protocol."])])))
    return 1 if faults else 0


def _show_line(direction: str, line: bytes) -> None:
    text = line[: _LONGEST_LINE + 1].decode(errors="replace").rstrip()
    print(printable(f"{direction:<9}{text[:_LONGEST_LINE]}{' …' if len(text) > _LONGEST_LINE else ''}"), flush=True)


def _description_faults(adapter: Adapter) -> list[str]:
    faults = list(adapter.notes())
    for designation in adapter.proposed_classes():
        try:
            parse_target(designation)
        except InputError as error:
            faults.append(f"describe: {error}")
    return faults


def _exchange_faults(adapter: Adapter) -> list[str]:
    faults = []
    offered = [name for name in operation_names() if name in adapter.description["operations"]]
    requests = first_requests(list(adapter.proposed_classes())) if offered else {}
    for name in offered:
        if name not in requests:
            print(f"{'skipped':<9}{name}, which none of the adapter's classes uses")
            continue
        try:
            adapter.call(name, requests[name])
        except (NotOffered, Rejected):
            continue
        except SubjectError as error:
            faults += [f"{name}: {error}", *(f"  log: {line}" for line in error.log)]
    return faults
