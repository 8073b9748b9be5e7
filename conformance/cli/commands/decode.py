"""Decode message blocks given as hex in either bit order, or whole bursts."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from conformance.cli.message_table import message_table
from conformance.cli.streams import read_input
from conformance.core.printable import printable
from gbas_ref.errors import InputError
from gbas_ref.files.hexadecimal import parse_hex
from gbas_ref.vdb import bursts
from gbas_ref.vdb.bit_strings import from_annex_hex, is_annex_hex
from gbas_ref.vdb.blocks import decode_message, in_transmission_order, split_blocks
from gbas_ref.vdb.json_form import message_to_json
from gbas_ref.vdb.messages import Message
from gbas_ref.vdb.symbols import phase_steps, phases_of_steps

MAX_LINES = 100_000

_PREAMBLE_SYMBOLS = "".join(map(str, phases_of_steps(phase_steps(bursts.PREAMBLE))))


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "data",
        nargs="+",
        metavar="HEX|FILE",
        help="blocks as hex, a burst as Attachment D prints it (scrambled, or as symbols), "
        "or a file (- for standard input) with one of these on each line",
    )
    parser.add_argument("--json", action="store_true", help="print a JSON list that `gbas encode` reads back")
    parser.epilog = "Exit status: 0 if all was decoded, 1 if a block or burst is damaged, 2 if the input is not hex."


def main(options: Namespace) -> int:
    decoded: list[Message | bursts.DecodedBurst] = []
    damaged = []
    for place, content in list(_inputs(" ".join(options.data))):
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
        data = in_transmission_order(content)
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


def _parsed(text: str) -> bytes | str:
    """Application data as octets, or a burst as its scrambled bits."""
    digits = "".join(text.split())
    if digits.startswith(_PREAMBLE_SYMBOLS) and set(digits) <= set("01234567"):
        return bursts.scrambled_bits_of_phases([int(digit) for digit in digits])
    return from_annex_hex(text) if is_annex_hex(text) else parse_hex(text)


def _inputs(argument: str) -> Iterator[tuple[str, bytes | str]]:
    """Each line's content, with its place for a message about it."""
    if argument != "-" and not os.path.exists(argument):  # noqa: PTH110 (Path raises on a name as long as a block)
        try:
            data = _parsed(argument)
        except InputError as error:
            raise InputError(f"the argument is no file, and is not hex: {error}") from None
        if not data:
            raise InputError("the argument is empty")
        yield "", data
        return
    name, text = read_input(Path(argument))
    if text.count("\n") > MAX_LINES:
        raise InputError(f"more than the limit of {MAX_LINES} lines; `gbas run --recording` takes any number", name)
    lines = [(number, line.partition("#")[0]) for number, line in enumerate(text.split("\n"), start=1)]
    if not any(line.strip() for _, line in lines):
        raise InputError("holds no hex", name)
    for number, line in lines:
        try:
            yield f"{name}:{number}: ", _parsed(line)
        except InputError as error:
            raise InputError(str(error), name, number) from None
