"""Flights for an airborne receiver."""

from collections.abc import Iterator

from conformance.core.scopes import Target
from conformance.running.run import Run
from conformance.suite.receiver_trials.itineraries import itineraries
from conformance.suite.receiver_trials.trial import ReceiverTrial
from conformance.suite.trials.trial import Bench, Trial


def trials(run: Run, target: Target, bench: Bench) -> Iterator[Trial]:
    return (ReceiverTrial(run.catalogue, each, bench) for each in itineraries(run.catalogue, target, run.selects))
