"""`gbas decode` takes what people paste."""

import textwrap
from pathlib import Path

import pytest

from gbas_ref.errors import InputError
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.vdb.bit_strings import bits_of_octets, octets_of, to_annex_hex
from gbas_ref.vdb.bits import mirror_octets
from gbas_ref.vdb.blocks import encode_message
from gbas_ref.vdb.bursts import decode_burst, encode_burst
from gbas_ref.vdb.messages import Type3
from gbas_ref.vdb.notations import read_pasted
from tests.support import ROOT

EXAMPLE = ROOT / "examples/recording.csv"
# Two blocks, of which the second is a Type 3 with a long run of one octet
DATA = next(read_bursts(EXAMPLE)).data
BURST = encode_burst("C", DATA)
FROM_SYNC = BURST.bits[15:] + "0" * (-len(BURST.bits[15:]) % 8)


def wrapped(text, width):
    return "\n".join(textwrap.wrap(text, width))


def dump(line, squeezed=False, last=""):
    lines, before = [], None
    for at in range(0, len(DATA), 16):
        row = DATA[at : at + 16]
        text = "".join(chr(each) if 32 <= each < 127 else "." for each in row)
        if not (squeezed and row == before):
            lines.append(line(at, row, text))
        elif lines[-1] != "*":
            lines.append("*")
        before = row
    return "\n".join([*lines, last])


def words(row, size=2):
    return " ".join(row[at : at + size][::-1].hex().zfill(2 * size) for at in range(0, len(row), size))


ARRAY = wrapped(", ".join(f"0x{each:x}" for each in DATA), 70)
RULER = bytes(range(16)).hex(" ").upper()
BLOCKS = {
    **{f"wrapped at {width}": wrapped(DATA.hex(), width) for width in (2, 32, 60, 79)},
    "wrapped and spaced, in the Annex's order": wrapped(mirror_octets(DATA).hex(" "), 48),
    "in fours": wrapped(DATA.hex(" ", -2), 40),
    "with colons": wrapped(DATA.hex(":"), 48),
    "xxd": dump(lambda at, row, text: f"{at:08x}: {row.hex(' ', -2):39}  {text}"),
    "xxd -b": dump(lambda at, row, text: f"{at:08x}: {' '.join(f'{each:08b}' for each in row)}  {text}"),
    "hexdump -C": dump(
        lambda at, row, text: f"{at:08x}  {row[:8].hex(' '):23}  {row[8:].hex(' '):23}  |{text}|",
        squeezed=True,
        last=f"{len(DATA):08x}",
    ),
    "hexdump": dump(lambda at, row, _: f"{at:07x} {words(row)}", True, f"{len(DATA):07x}"),
    "od -t x1": dump(lambda at, row, _: f"{at:07o} {row.hex(' ')}", True, f"{len(DATA):07o}"),
    "od -t x4": dump(lambda at, row, _: f"{at:07o} {words(row, 4)}", True, f"{len(DATA):07o}"),
    "od -t x8": dump(lambda at, row, _: f"{at:07o} {words(row, 8)}", True, f"{len(DATA):07o}"),
    "od -A x -t x2z": dump(lambda at, row, text: f"{at:06x} {words(row):39}  >{text}<", True, f"{len(DATA):06x}"),
    "od --endian=big": dump(lambda at, row, _: f"{at:07o} {row.hex(' ', -2)}", True, f"{len(DATA):07o}"),
    "octets in eights": dump(lambda at, row, _: f"{at:06x} {row.hex(' ', -8)}"),
    "octets not grouped": dump(lambda at, row, _: f"{at:08x}  {row.hex()}"),
    "hexdump -x": dump(lambda at, row, _: f"{at:07x}    {words(row).replace(' ', '    ')}", True, f"{len(DATA):07x}"),
    "Wireshark": dump(lambda at, row, text: f"{at:04x}   {row.hex(' '):47}   {text}"),
    "tcpdump": dump(lambda at, row, text: f"\t0x{at:04x}:  {row.hex(' ', -2):39}  {text}"),
    "C": f"static const uint8_t block[{len(DATA)}] = {{ /* a burst */\n{ARRAY} // the end\n}};",
    "xxd -i": f"unsigned char a_bin[] = {{\n{ARRAY}\n}};\nunsigned int a_bin_len = {len(DATA)};",
    "HxD": f"Offset(h) {RULER}\n\n" + dump(lambda at, row, text: f"{at:08X}  {row.hex(' '):47}  {text}"),
    "Format-Hex": f"           {RULER}\n" + dump(lambda at, row, text: f"{at:08X}   {row.hex(' '):47}  {text}"),
    "gdb": dump(lambda at, row, _: f"{0x7FFC1230 + at:#x}:" + "".join(f"\t{each:#04x}" for each in row)),
    "gdb with a symbol": dump(lambda at, row, _: f"{0x4010 + at:#x} <b+{at}>:" + "".join(f"\t{x:#04x}" for x in row)),
    "a dump with its command": "$ xxd burst.bin\n" + dump(lambda at, row, _: f"{at:08x}: {row.hex(' ', -2)}"),
    "unsigned C": "{" + ", ".join(f"0x{each:02X}U" for each in DATA) + "}",
    "Java": "byte[] data = new byte[] {" + ", ".join(f"(byte) {each:#x}" for each in DATA) + "};",
    "Go": f"[]byte{{{ARRAY}}}",
    "Rust": f"let data: [u8; {len(DATA)}] = [{ARRAY}];\n",
    "NumPy": f"array({wrapped(str(list(DATA)), 60)}, dtype=uint8)",
    "MATLAB": str(list(DATA)).replace(",", ""),
    "with a suffix": " ".join(f"{each:02X}h" for each in DATA),
    "in a sentence": f"Application data: {DATA.hex()}.",
    "quoted in mail": textwrap.indent(wrapped(DATA.hex(" "), 48), "> > "),
    "from a chat": f"```text\n{DATA.hex()[:41]}\u200b{DATA.hex()[41:]}\n```",
    "a spreadsheet's row": f"5/1/2026 11:59:38 PM\tC\t{DATA.hex()}",
    "a row from grep": f"12:2026-05-01T23:59:38Z,C,{DATA.hex()}",
    "a list": str(list(DATA)),
    "a wrapped list": wrapped(str(list(DATA)), 30),
    "quoted": f'"{DATA.hex()}",',
    "curly quotes": f"“{DATA.hex()}”",
    "escaped": "".join(f"\\x{each:02x}" for each in DATA),
    "Python's bytes": f"data = {DATA!r}",
    "bits": wrapped(bits_of_octets(DATA), 64),
    "bits by octet": " ".join(f"0b{each:08b}" for each in DATA),
    "a row": EXAMPLE.read_text().splitlines()[1],
    "a row with its header": f'time;ssid;data\n"2026-05-01T23:59:38Z";"C";"{DATA.hex()}"',
    "a row with no time": f",,{DATA.hex()}",
    "JSON": f'{{"time": "2026-05-01T23:59:38Z", "data": "{DATA.hex()}"}}',
}
BURSTS = {
    "the Annex's, wrapped": wrapped(to_annex_hex(BURST.scrambler_output), 50),
    "symbols, wrapped": wrapped("".join(map(str, BURST.phases)), len(BURST.phases) - 2),
    "symbols from the synchronization field": " ".join(map(str, BURST.phases[5:])),
    "all bits": wrapped(BURST.bits, 80),
    "bits in threes": " ".join(textwrap.wrap(BURST.bits[15:], 3)),
    "scrambled bits": wrapped(BURST.scrambler_output, 40),
    "hex from the synchronization field": wrapped(mirror_octets(octets_of(FROM_SYNC)).hex(" "), 48),
    "the same in the other order": octets_of(FROM_SYNC).hex(),
    "hex from the SSID": wrapped(octets_of(BURST.scrambler_output + "0" * 7).hex(), 64),
}


def contents(text):
    return [content for _, content in read_pasted(text, Path("pasted"))]


@pytest.mark.parametrize("name", BLOCKS)
def test_blocks(name):
    assert b"".join(contents(f"{BLOCKS[name]}\n{BLOCKS[name]}")) == 2 * DATA


@pytest.mark.parametrize("name", BURSTS)
def test_bursts(name):
    first, block, second = contents(f"{BURSTS[name]}\n{DATA.hex()}\n{BURSTS[name]}")
    assert [decode_burst(first).application_data, block, decode_burst(second).application_data] == [DATA] * 3


def test_a_cut_block_does_not_swallow_the_wrapped_one_after_it(gbas):
    Path("pasted").write_text(f"{DATA.hex()[:40]}\n{wrapped(DATA.hex(), 60)}\n")
    finished = gbas("decode", "pasted")
    assert (finished.status, finished.out.count(" from "), finished.err.count("pasted:1: block 1")) == (1, 2, 1)


def test_a_recordings_table_with_other_columns(gbas):
    Path("log.csv").write_text(f"Station log\nData;Note;Time\n{DATA.hex()};bad;12:00\n\n{DATA.hex()[:-2]}00;;12:01\n")
    finished = gbas("decode", "log.csv")
    assert (finished.out.count(" from "), "log.csv:5: block 2: the CRC" in finished.err) == (3, True)


def test_octets_that_count_up_are_no_ruler_without_a_dump():
    assert contents(f"{DATA[:16].hex(' ')}\n{RULER}\n{DATA[32:].hex(' ')}")[0][16:32] == bytes(range(16))


def test_a_dump_as_the_argument(gbas):
    assert gbas("decode", BLOCKS["xxd"]).out == gbas("decode", DATA.hex()).out != ""


@pytest.mark.parametrize(
    ("size", "text"),
    [(2, wrapped(words(DATA), 40)), (4, dump(lambda at, row, _: f"{at:08x}: {words(row, 4)}"))],
    ids=["od -A n -x", "xxd -e"],
)
def test_words_that_nothing_marks_as_little_endian_are_named(size, text):
    with pytest.raises(InputError, match=f"pasted:1: this is a block in little-endian words of {size} octets"):
        contents(text)


@pytest.mark.parametrize("end", ["0000013", "0000011", "00000b"], ids=["octal", "decimal", "hex"])
def test_only_padding_is_cut_from_the_last_word(end):
    block = encode_message(Type3(gbas_id="DEMO", filler_bytes=1))
    assert contents(f"{'0' * len(end)} {words(block, 8)}\n{end}") == [block]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (f"{DATA[:16].hex(' ')}\n*", "pasted:2: .* repeated lines"),
        ("0000000 120252 006322 016005 001750 002002 001412 001051 001025", "pasted:1: .* octal or decimal"),
        ("0000000 170 160 210  12   5  28 232   3   2   4", "pasted:1: .* octal or decimal"),
    ],
    ids=["od -A n", "od", "od -t u1"],
)
def test_dumps_that_cannot_be_read_are_named(text, complaint):
    with pytest.raises(InputError, match=complaint):
        contents(text)


def test_a_dump_that_lacks_a_line_is_refused():
    lines = BLOCKS["xxd"].split("\n")
    with pytest.raises(InputError, match="pasted:1: the offsets of the hex dump do not match"):
        contents("\n".join(lines[:2] + lines[3:]))
