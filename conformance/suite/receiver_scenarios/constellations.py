"""Scenarios flown again where some of the satellites are GLONASS or SBAS ones."""

from collections.abc import Iterator
from dataclasses import replace

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome, undecided
from conformance.core.protocol import Json
from conformance.running.run import Run
from conformance.suite.builders.constellations import GLONASS, OF_A_RECEIVER, WITHOUT_THE_MASK, Coverage, coverage
from conformance.suite.oracles.bits import glonass_ephemeris_mask
from conformance.suite.receiver_scenarios.judge import finding_for, world_of
from conformance.suite.receiver_scenarios.scenarios import Expectation, Scenario
from conformance.suite.receiver_scenarios.world import Setup

_CRC_CHECK, _POSITION = "B-3.6.8.3.3.2", "B-3.6.8.3.6"


def gps_sites(run: Run) -> list[str]:
    return [name for name, site in world_of(run).data.get("sites", {}).items() if "constellation" not in site]


def coverage_of(record: Record, run: Run) -> Coverage:
    return coverage(OF_A_RECEIVER, record, None, run, _sites_by_constellation(run))


def with_constellation(scenario: Scenario, constellation: str, run: Run) -> Iterator[Scenario]:
    """Nothing, unless that constellation's site lists the scenario."""
    site = _sites_by_constellation(run)[constellation]
    if scenario.name in _site(site, run)["scenarios"]:
        yield replace(scenario, name=f"{scenario.name}-with-{constellation.lower()}", site=site)


def finding_with(constellation: str, scenario: Scenario, setup: Setup, run: Run) -> Finding:
    """No clause obliges a receiver to use a source, but one that it never uses shows nothing."""
    if constellation == GLONASS and _CRC_CHECK in scenario.parts and not glonass_ephemeris_mask(run.catalogue):
        return WITHOUT_THE_MASK
    control = _control("used", scenario.site, setup, run)
    if control.outcome is Outcome.PARTIAL:
        if _only_below_gast_d(scenario.site, setup, run):
            return Finding(Outcome.PASS, remarks=[f"the receiver uses {constellation} in GAST C and not in GAST D"])
        return undecided(f"with {constellation} and no fault, {control.message}")
    if control.outcome is not Outcome.PASS:
        return control
    finding = finding_for(scenario, setup, run)
    reason = open_to_interpretation(scenario.name.rpartition("-with-")[0], scenario.site, run)
    if reason and finding.outcome is Outcome.FAIL and not finding.diagnosis.causes:
        return Finding(Outcome.PARTIAL, f"{finding.message}; but {reason}", finding.details)
    return finding


def open_to_interpretation(scenario_name: str, site: str, run: Run) -> str:
    """Why a failure of that scenario with the site's constellation is not held against the receiver, if it is not."""
    return str(_site(site, run).get("open_to_interpretation", {}).get(scenario_name, ""))


def _only_below_gast_d(site: str, setup: Setup, run: Run) -> bool:
    """GAST D has been validated for GPS alone (the note to B-3.6.7.2.6.3)."""
    controls = (("unused", setup), ("used", world_of(run).setups["gast-c"]))
    return setup.service_types[0] == "D" and all(
        _control(check, site, each, run).outcome is Outcome.PASS for check, each in controls
    )


def _control(check: str, site: str, setup: Setup, run: Run) -> Finding:
    times_s, sources = world_of(run).data["control_times_s"], list(map(int, _site(site, run)["source_ids"]))
    expect = [Expectation(that=each, sources=sources, at_s=times_s, or_not_shown=True) for each in ("served", check)]
    control = Scenario(
        name=f"control-{check}-at-{site}", clauses=[_POSITION], setups=(), site=site, from_start=True, expect=expect
    )
    return finding_for(control, setup, run)


def _site(name: str, run: Run) -> Json:
    site: Json = world_of(run).data["sites"][name]
    return site


def _sites_by_constellation(run: Run) -> dict[str, str]:
    sites = world_of(run).data.get("sites", {})
    return {site["constellation"]: name for name, site in sites.items() if "constellation" in site}
