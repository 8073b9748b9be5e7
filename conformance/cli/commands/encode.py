"""Encode messages from JSON or YAML as blocks in hex, or as a burst."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from conformance.cli.streams import read_input
from conformance.core.yaml_file import Document, parse_yaml
from gbas_ref.errors import InputError
from gbas_ref.vdb.bit_strings import bits_of_octets, to_annex_hex
from gbas_ref.vdb.bits import mirror_octets
from gbas_ref.vdb.blocks import encode_message
from gbas_ref.vdb.bursts import SLOTS, EncodedBurst, encode_burst
from gbas_ref.vdb.json_form import message_from_json
from gbas_ref.vdb.symbols import fill_bits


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
    parser.add_argument(
        "--burst",
        type=str.upper,
        choices=list(SLOTS),
        metavar="SSID",
        help="put the messages in one burst from a station with this SSID (A to H), and print it scrambled",
    )
    parser.add_argument("--stages", action="store_true", help="with --burst, print every stage up to the symbols")


def main(options: Namespace) -> int:
    if options.stages and not options.burst:
        raise InputError("--stages needs --burst")
    name, text = read_input(options.file)
    file = parse_yaml(text, name)
    if not file.data:
        raise file.error("holds no message")
    documents = [file.at(index) for index in range(len(file.data))] if isinstance(file.data, list) else [file]
    blocks = [_encoded(document, number) for number, document in enumerate(documents, start=1)]
    if options.burst:
        try:
            burst = encode_burst(options.burst, b"".join(blocks))
        except InputError as error:
            raise InputError(str(error), name) from None
        print(_stages(burst) if options.stages else to_annex_hex(burst.scrambler_output))
        return 0
    for block in blocks:
        print((mirror_octets(block) if options.bit_order == "msb" else block).hex().upper())
    return 0


def _stages(burst: EncodedBurst) -> str:
    stages = {
        "transmission length": f"{burst.transmission_length} bits",
        "training FEC, P1 first": burst.training_fec,
        "application FEC, as sent": bits_of_octets(burst.application_fec),
        "scrambler input": to_annex_hex(burst.scrambler_input),
        "scrambler output": to_annex_hex(burst.scrambler_output),
        "fill bits": fill_bits(len(burst.scrambler_output)) or "none",
        "D8PSK symbols": "".join(map(str, burst.phases)),
    }
    return "\n".join(f"{stage:26}{value}" for stage, value in stages.items())


def _encoded(document: Document, number: int) -> bytes:
    try:
        return encode_message(message_from_json(document.data))
    except InputError as error:
        raise document.error(f"message {number}: {error}") from None
