"""The example station, for tests that set evidence beside its broadcast."""

import csv
from dataclasses import asdict

from examples.make_recording import NORTHBOUND, SOUTHBOUND
from tests.support import ROOT

RECORDING = ROOT / "examples/recording.csv"
EXAMPLES = ROOT / "examples/evidence"
REFERENCE_POINT = {"latitude_deg": 45.0, "longitude_deg": 5.0, "height_m": 200.0}
IDENTITY = {"maker": "Acme", "model": "G1", "serial_number": 7, "software_version": "1.10", "gbas_id": "DEMO"}


def published(block=NORTHBOUND, **changes):
    fields = asdict(block) | changes
    del fields["mismatched_fas_crc_hex"]
    return fields


def both_approaches(**changes):
    """With the changes made to the first."""
    return [published(**changes), published(SOUTHBOUND)]


def inspected_points(runway=36):
    lines = (EXAMPLES / f"flight-inspection-{runway}.csv").read_text(encoding="utf-8").splitlines()[2:]
    return [tuple(map(float, row)) for row in csv.reader(lines)]
