"""Damage to a file: to its bytes, its words, its lines, or the values in its YAML or JSON."""

import gzip
import io
import json
import re
import zipfile
from random import Random
from typing import Any

from conformance.core.yaml_file import parse_yaml
from gbas_ref.errors import InputError

NUMBERS = [0, -1, 1, 2, 0.5, -0.0, 1.0, 3.0, 90, 255, 1e-9, 1e-300, 5e-324, 1e9, 1e15, 1e308, -1e308, 2**63, 10**400]
TEXTS = ["", " ", "x", "\0", "\n", "\ud800", "²", "٣", "$\\x$", "../x", ".", "1e400 m", "0 s", "-1 h", "9" * 5000]
VALUES = [*NUMBERS, *NUMBERS, *TEXTS, None, True, [], {}, [[]], [None], [{}], {"x": 1}, {1: 2}, float("nan")]
WORDS = [
    *(str(each).encode(errors="surrogatepass") for each in (*NUMBERS, *TEXTS)),
    *(b"nan inf null ~ - , ; : \" ' # { } [ ] &a *a <<: !!set ? 0x 1,234 60 9999 \\ud800 \r \t \xff \x81".split(b" ")),
    *(piece * 3000 for piece in (b"[", b'{"a":', b" ", b"0", b",", b'"', b"(", b"-", b"1,")),
]

_WORD = re.compile(rb"[\w.+-]+")
_STRUCTURED = (".yaml", ".json", ".jsonl", ".sigmf-meta")


def mutated(content: bytes, suffix: str, chance: Random) -> bytes:
    if suffix in (".xlsx", ".zip") and chance.random() < 0.8:
        return _other_member(content, chance)
    if suffix in _STRUCTURED and chance.random() < 0.7:
        lines = content.split(b"\n") if suffix == ".jsonl" else [content]
        at = chance.randrange(len(lines))
        lines[at] = _other_values(lines[at], chance)
        return b"\n".join(lines)
    for _ in range(chance.choice((1, 1, 1, 2, 4))):
        content = chance.choice((_other_bytes, _other_word, _other_word, _other_lines))(content, chance)
    if chance.random() < 0.05:
        content = chance.choice((gzip.compress(content, mtime=0), content.decode("latin-1").encode("utf-16")))
        return _other_bytes(content, chance) if chance.random() < 0.5 else content
    return content


def _other_member(content: bytes, chance: Random) -> bytes:
    """With the archive's checksums made right, or the damage would get no further."""
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed := io.BytesIO(), "w") as new:
        names = old.namelist()
        chosen = chance.choice([*names, *(name for name in names if "sheet" in name or "meta" in name)])
        for name in names:
            new.writestr(
                zipfile.ZipInfo(name), mutated(old.read(name), "", chance) if name == chosen else old.read(name)
            )
    return packed.getvalue()


def _other_bytes(content: bytes, chance: Random) -> bytes:
    at = chance.randrange(len(content) + 1)
    before, after = content[:at], content[at:]
    replaced = [before + new + after[1:] for new in (chance.randbytes(1), chance.choice("0123456789").encode())]
    return chance.choice(
        [*replaced, before, before + after[chance.randint(1, 40) :], before + chance.choice(WORDS) + after]
    )


def _other_word(content: bytes, chance: Random) -> bytes:
    if not (words := list(_WORD.finditer(content))):
        return content
    old = chance.choice(words)
    new = chance.choice(WORDS) if chance.random() < 0.8 else chance.choice(words)[0]
    # Keeping the width keeps the columns of a RINEX file.
    return content[: old.start()] + new.rjust(chance.choice((0, len(old[0])))) + content[old.end() :]


def _other_lines(content: bytes, chance: Random) -> bytes:
    lines = content.split(b"\n")
    at = chance.randrange(len(lines))
    lines[at : at + chance.choice((0, 1, 1, len(lines)))] = [chance.choice(lines)] * chance.choice((0, 1, 3))
    return b"\n".join(lines)


def _other_values(content: bytes, chance: Random) -> bytes:
    try:
        holder = [parse_yaml(content.decode(), None).data]
    except InputError:
        return content
    for _ in range(chance.choice((1, 1, 2, 3))):
        places = _places(holder)
        (parent, key), (other, other_key) = chance.choice(places), chance.choice(places)
        action = chance.random()
        if action < 0.15 and parent is not holder:
            del parent[key]
        elif action < 0.25 and isinstance(parent, dict):
            parent[chance.choice((other_key, *TEXTS))] = parent.pop(key)
        elif action < 0.6 and isinstance(parent[key], int | float):
            parent[key] = chance.choice(NUMBERS)
        else:
            parent[key] = json.loads(json.dumps(other[other_key] if action > 0.85 else chance.choice(VALUES)))
    return json.dumps(holder[0]).encode()


def _places(data: Any) -> list[tuple[Any, Any]]:
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    return [place for key in keys for place in ((data, key), *_places(data[key]))]
