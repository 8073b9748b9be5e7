"""Decode message blocks given as hex in either bit order, or whole bursts."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from conformance.cli.message_table import message_table
from conformance.cli.streams import read_input
from conformance.core.printable import printable
from gbas_ref.errors import InputError
from gbas_ref.files.lines import read_lines
from gbas_ref.files.tables import NoHeader, read_table
from gbas_ref.files.workbooks import is_workbook
from gbas_ref.vdb import bursts
from gbas_ref.vdb.blocks import decode_message, split_blocks
from gbas_ref.vdb.json_form import message_to_json
from gbas_ref.vdb.messages import Message
from gbas_ref.vdb.notations import read_pasted

MAX_LINES = 100_000


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "data",
        nargs="+",
        metavar="HEX|FILE",
        help="blocks or bursts as hex, bits or symbols, a hex dump, an array or rows of a recording; "
        "or a file (- for standard input) that holds them",
    )
    parser.add_argument("--json", action="store_true", help="print a JSON list that `gbas encode` reads back")
    parser.epilog = "Exit status: 0 if all was decoded, 1 if a block or burst is damaged, 2 if the input is not hex."


def main(options: Namespace) -> int:
    decoded: list[Message | bursts.DecodedBurst] = []
    damaged = []
    for place, content in _inputs(" ".join(options.data)):
        for item in _decoded(content):
            if isinstance(item, InputError):
                damaged.append(f"gbas: {place}{item}")
            else:
                decoded.append(item)
    if options.json:
        print(json.dumps([message_to_json(item) for item in decoded if isinstance(item, Message)], indent=2))
    elif decoded:
        print("\n\n".join(message_table(item) if isinstance(item, Message) else _heading(item) for item in decoded))
    for line in damaged:
        print(printable(line), file=sys.stderr)
    return 1 if damaged else 0


def _decoded(content: bytes | str) -> Iterator[Message | bursts.DecodedBurst | InputError]:
    if isinstance(content, bytes):
        data = content
    else:
        try:
            burst = bursts.decode_burst(content)
        except InputError as error:
            yield InputError(f"burst: {error}")
            return
        yield burst
        data = burst.application_data
    for number, block in enumerate(split_blocks(data), start=1):
        try:
            yield decode_message(block)
        except InputError as error:
            yield InputError(f"block {number}: {error}")


def _heading(burst: bursts.DecodedBurst) -> str:
    heading = f"Burst with SSID {burst.ssid} and {len(burst.application_data)} bytes of application data"
    if burst.corrected_training_bits:
        heading += "; the training FEC corrected 1 bit"
    if burst.corrected_symbols:
        heading += f"; the application FEC corrected {burst.corrected_symbols} of the bytes"
    return heading


def _inputs(argument: str) -> list[tuple[str, bytes | str]]:
    """Each item's content, with its place for a message about it."""
    if argument != "-" and not os.path.exists(argument):  # noqa: PTH110 (Path raises on a name as long as a block)
        try:
            items = [("", content) for _, content in read_pasted(argument, None)]
        except InputError as error:
            raise InputError(f"the argument is no file, and is not hex: {error}") from None
        if not items:
            raise InputError("the argument is empty")
        return items
    name, text = _text_of(Path(argument))
    if text.count("\n") > MAX_LINES:
        raise InputError(f"more than the limit of {MAX_LINES} lines; `gbas run --recording` takes any number", name)
    items = [(f"{name}:{line}: ", content) for line, content in read_pasted(text, name)]
    if not items:
        raise InputError("holds no hex", name)
    return items


def _text_of(path: Path) -> tuple[Path, str]:
    """Of a recording's table, that is the data of each row, on the row's own line."""
    if str(path) != "-" and path.is_file():
        with suppress(NoHeader):
            rows = islice(read_table(path, ["data", "time"]), MAX_LINES + 1)
            cells = {row.line: " ".join(row.text("data").split()) for row in rows}
            return path, "\n".join(cells.get(line, "") for line in range(1, max(cells, default=0) + 1))
        if is_workbook(path):
            return path, "\n".join(line for _, line in islice(read_lines(path), MAX_LINES + 2))
    return read_input(path)
