"""B-3.6.1.1: a station supports at least one service."""

from conformance.core.findings import Finding, combined
from conformance.suite.builders.messages_sent import either, has_service_data, has_type
from conformance.suite.builders.recorded import Recorded, in_recording


@in_recording("B-3.6.1.1")
def test_some_service_is_supported(recorded: Recorded) -> Finding:
    return combined([has_service_data(recorded), either(has_type(recorded, 1), has_type(recorded, 101))])
