from pathlib import Path

import pytest

from conformance.core.yaml_file import as_written, load_yaml, parse_yaml
from gbas_ref.errors import InputError


def parse(text):
    return parse_yaml(text, Path("file.yaml")).data


def test_scalars_are_read_as_people_mean_them():
    data = parse("{risk: 1e-9, clause: 3.10, answer: no, code: 0xFF, runway: 09, quoted: '7', day: 2026-01-02}")
    assert data == {
        "risk": 1e-9,
        "clause": 3.1,
        "answer": "no",
        "code": 255,
        "runway": 9,
        "quoted": "7",
        "day": "2026-01-02",
    }
    assert as_written(data["clause"]) == "3.10"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_any_usual_encoding(encoding, tmp_path):
    (tmp_path / "file.yaml").write_bytes("angle: 3°\r\nunit: µs\r\n".encode(encoding))
    assert load_yaml(tmp_path / "file.yaml").data == {"angle": "3°", "unit": "µs"}


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("[" * 100 + "]" * 100, "nested deeper"),
        ("a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)), "expands to more"),
        ("a: *absent", "no anchor"),
        ("a: 1e999", "too large"),
        ("a: 1\n---\nb: 2", "second document"),
        ("a: \0", "not YAML"),
    ],
    ids=lambda value: value[:12],
)
def test_hostile_or_broken_yaml_is_refused(text, complaint):
    with pytest.raises(InputError, match=f"file.yaml.*{complaint}"):
        parse(text)
