"""Calculations that several cases need, made once for each broadcast."""

from conformance.running.run import Run
from conformance.suite.oracles import ranging_sources
from conformance.suite.oracles.corrections import ExpectedCorrections
from conformance.suite.oracles.exposure import Aircraft
from conformance.suite.station_scenarios.broadcast import Broadcast


def expected_corrections(run: Run, broadcast: Broadcast, message_type: int | None = None) -> ExpectedCorrections:
    """B-3.6.5.1 can be read as keeping SBAS ranges at 100 s in Type 11 too, so the reading that fits is taken."""
    kind = message_type or broadcast.main_type

    def fitting() -> ExpectedCorrections:
        sbas_as = {kind, broadcast.main_type} if broadcast.scenario.ids_of("SBAS") else {kind}
        readings = [ExpectedCorrections(run.catalogue, broadcast, kind, each) for each in sorted(sbas_as)]
        return min(readings, key=lambda each: each.worst_prc().size if len(readings) > 1 and each.frames else 0)

    return run.shared((ExpectedCorrections, broadcast, kind), fitting)


def aircraft(run: Run, broadcast: Broadcast, message_type: int | None = None) -> Aircraft:
    kind = message_type or broadcast.main_type
    return run.shared((Aircraft, broadcast, kind), lambda: Aircraft(run.catalogue, broadcast, kind))


def ephemeris_crc(run: Run, broadcast: Broadcast, source_id: int, ephemeris: int) -> int | None:
    """None for GLONASS, without its mask."""
    satellite, week = (
        broadcast.scenario.satellites[broadcast.scenario.index_of[source_id]],
        broadcast.scenario.site["gps_week"],
    )
    held, name = satellite.ephemerides[ephemeris], satellite.constellation
    return run.shared(held, lambda: ranging_sources.ephemeris_crc(run.catalogue, name, held.octets(name, week)))
