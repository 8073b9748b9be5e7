"""Calculations that several cases need, made once for each broadcast."""

from conformance.running.run import Run
from conformance.suite.oracles.corrections import ExpectedCorrections
from conformance.suite.oracles.exposure import Aircraft
from conformance.suite.station_scenarios.broadcast import Broadcast


def expected_corrections(run: Run, broadcast: Broadcast, message_type: int | None = None) -> ExpectedCorrections:
    kind = message_type or broadcast.main_type
    return run.shared(
        (ExpectedCorrections, broadcast, kind), lambda: ExpectedCorrections(run.catalogue, broadcast, kind)
    )


def aircraft(run: Run, broadcast: Broadcast, message_type: int | None = None) -> Aircraft:
    kind = message_type or broadcast.main_type
    return run.shared((Aircraft, broadcast, kind), lambda: Aircraft(run.catalogue, broadcast, kind))
