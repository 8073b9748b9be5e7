import pytest

from conformance.running.run import Run
from conformance.subjects.reference import Reference
from conformance.suite.receiver_scenarios.judge import finding_for, world_of
from conformance.suite.receiver_scenarios.scenarios import all_scenarios
from conformance.suite.receiver_scenarios.station import Station
from gbas_ref.airborne.broadcast import verified_message


@pytest.fixture(scope="session")
def scenarios(catalogue):
    return {scenario.name: scenario for scenario in all_scenarios(catalogue)}


@pytest.fixture(scope="session")
def station(catalogue):
    return Station(world_of(Run(catalogue, [], [])))


@pytest.fixture
def fly(catalogue, scenarios, station):
    """The finding of one "set-up/scenario", without pytest around it and with the messages already built."""
    reference = Run(catalogue, [], [Reference()])

    def finding(case, handler=None):
        run = Run(catalogue, [], [Reference({"airborne_scenario": handler})]) if handler else reference
        run.shared("airborne station", lambda: station)
        setup, _, name = case.partition("/")
        assert setup in scenarios[name].setups
        return finding_for(scenarios[name], world_of(run).setups[setup], run)

    return finding


@pytest.fixture
def forgotten_messages():
    """What a faulty decoder made of a block must not outlive it, and must not be hidden by a sound one."""
    verified_message.cache_clear()
    yield
    verified_message.cache_clear()
