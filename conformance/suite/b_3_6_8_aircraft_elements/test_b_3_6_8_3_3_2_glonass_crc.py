"""A receiver that takes the right GLONASS ephemeris CRC and refuses a wrong one has computed it (B-3.6.4.2.3)."""

from collections.abc import Iterator
from dataclasses import replace

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.b_3_6_8_aircraft_elements.test_b_3_6_8_3_receiver_scenarios import ScenarioCase, scenarios_of
from conformance.suite.builders.constellations import GLONASS
from conformance.suite.receiver_scenarios.constellations import finding_with
from conformance.suite.receiver_scenarios.diagnosis import diagnosed

_CRC_CHECK = "B-3.6.8.3.3.2"


def glonass_crc_scenarios(record: Record, run: Run) -> Iterator[ScenarioCase]:
    """Those of the CRC check, in the set-ups that use this clause's message."""
    message_type = 101 if record.scope.when.get("type-101") else 1
    for case in scenarios_of(run.catalogue[_CRC_CHECK], run) if _CRC_CHECK in run.catalogue else ():
        if not isinstance(case, ScenarioCase) or case.constellation != GLONASS:
            continue
        if case.setup.data["types"][0] == message_type:
            yield replace(case, part=None)


@clause("B-3.6.4.2.3", "B-3.6.4.10.3", part="glonass-ephemeris-crc", cases=glonass_crc_scenarios)
def test_glonass_ephemeris_crc(record: Record, case: ScenarioCase, run: Run) -> Finding:
    return diagnosed(finding_with(GLONASS, case.scenario, case.setup, run), case.scenario, record.id)
