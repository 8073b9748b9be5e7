"""Encode messages from JSON or YAML as blocks in hex."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from conformance.cli.streams import read_input
from conformance.files.yaml_file import Document, parse_yaml
from gbas_ref.errors import InputError
from gbas_ref.vdb.bits import mirror_octets
from gbas_ref.vdb.blocks import encode_message
from gbas_ref.vdb.json_form import message_from_json


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="a message or a list of them, as `gbas decode --json` prints (- for standard input)",
    )
    parser.add_argument(
        "--bit-order",
        choices=("lsb", "msb"),
        default="lsb",
        help="which bit of each octet is sent first: blocks start AA with lsb (the default) and 55 with msb",
    )


def main(options: Namespace) -> int:
    name, text = read_input(options.file)
    file = parse_yaml(text, name)
    if not file.data:
        raise file.error("holds no message")
    documents = [file.at(index) for index in range(len(file.data))] if isinstance(file.data, list) else [file]
    for block in [_encoded(document, number) for number, document in enumerate(documents, start=1)]:
        print((mirror_octets(block) if options.bit_order == "msb" else block).hex().upper())
    return 0


def _encoded(document: Document, number: int) -> bytes:
    try:
        return encode_message(message_from_json(document.data))
    except InputError as error:
        raise document.error(f"message {number}: {error}") from None
