"""Decode message blocks given as hex, in either bit order."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from conformance.cli.message_table import message_table
from conformance.cli.streams import read_input
from conformance.printable import printable
from gbas_ref.errors import InputError
from gbas_ref.files.hexadecimal import parse_hex
from gbas_ref.vdb.blocks import decode_message, in_transmission_order, split_blocks
from gbas_ref.vdb.json_form import message_to_json
from gbas_ref.vdb.messages import Message


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "data",
        nargs="+",
        metavar="HEX|FILE",
        help="one or more blocks as hex, or a file (- for standard input) with such hex on each line",
    )
    parser.add_argument("--json", action="store_true", help="print a JSON list that `gbas encode` reads back")
    parser.epilog = "Exit status: 0 if every block was decoded, 1 if one is damaged, 2 if the input is not hex."


def main(options: Namespace) -> int:
    messages: list[Message] = []
    damaged = []
    for place, data in list(_inputs(" ".join(options.data))):
        for number, block in enumerate(split_blocks(in_transmission_order(data)), start=1):
            try:
                messages.append(decode_message(block))
            except InputError as error:
                damaged.append(f"gbas: {place}block {number}: {error}")
    if options.json:
        print(json.dumps([message_to_json(message) for message in messages], indent=2))
    elif messages:
        print("\n\n".join(map(message_table, messages)))
    for line in damaged:
        print(printable(line), file=sys.stderr)
    return 1 if damaged else 0


def _inputs(argument: str) -> Iterator[tuple[str, bytes]]:
    """Each run of octets, with its place for a message about it."""
    if argument != "-" and not os.path.exists(argument):  # noqa: PTH110 (Path raises on a name as long as a block)
        try:
            data = parse_hex(argument)
        except InputError as error:
            raise InputError(f"the argument is no file, and is not hex: {error}") from None
        if not data:
            raise InputError("the argument is empty")
        yield "", data
        return
    name, text = read_input(Path(argument))
    lines = [(number, line.partition("#")[0]) for number, line in enumerate(text.split("\n"), start=1)]
    if not any(line.strip() for _, line in lines):
        raise InputError("holds no hex", name)
    for number, line in lines:
        try:
            yield f"{name}:{number}: ", parse_hex(line)
        except InputError as error:
            raise InputError(str(error), name, number) from None
