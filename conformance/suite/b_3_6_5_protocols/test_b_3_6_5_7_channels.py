"""B-3.6.5.7: channel numbers, in either direction."""

from collections.abc import Iterator

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.vectors import Vector, verify

_TOLERANCE_MHZ = 0.001
# The last of these is the highest channel of all.
_SELECTIONS = [(112.325, 7), (117.95, 47), (108.025, 48), (114.775, 48)]


def channels(record: Record, run: Run) -> Iterator[Vector]:
    numbers = record.parameters
    rows = [(channel, mhz, selector, "Table D-6") for channel, mhz, selector in numbers["examples"]]
    for frequency_mhz, selector in _SELECTIONS:
        steps = round(numbers["channels_per_mhz"] * (frequency_mhz - numbers["base_mhz"]))
        channel = numbers["base_channel"] + steps + numbers["channels_per_selector"] * selector
        rows.append((channel, frequency_mhz, selector, "the clause's formula"))
    for channel, frequency_mhz, selector, source in rows:
        number, selection = {"channel": channel}, {"frequency_mhz": frequency_mhz, "selector": selector}
        yield Vector(name=f"to-{channel}", operation="channel_number", params=selection, expected=number, source=source)
        yield Vector(
            name=f"from-{channel}",
            operation="channel_selection",
            params=number,
            expected=selection,
            tolerance=_TOLERANCE_MHZ,
            source=source,
        )


@clause("B-3.6.5.7", cases=channels)
def test_channel_numbers(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run)
