"""A made-up GLONASS ephemeris mask, as a user's amendment and as the reference's setting. It is not Table B-65."""

import json

ROWS = [
    "0" * 9 + "1" * 68 + "0" * 8,
    "00000 " + "110" * 24 + " 00000000",
    "0" * 5 + "1" * 72 + "0" * 8,
    "01" * 42 + "1",
]
MASK = b"".join(int(row.replace(" ", ""), 2).to_bytes(11) for row in ROWS)


def edition_with_mask(folder, rows=ROWS):
    change = {"id": "B-3.6.4.2.3", "parameters": {"glonass_ephemeris_mask": rows}}
    path = folder / "mask.yaml"
    path.write_text(json.dumps({"format": 1, "title": "With the GLONASS mask", "change": [change]}))
    return f"--edition={path}"
