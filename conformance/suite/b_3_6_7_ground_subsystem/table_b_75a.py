"""What Table B-75A lists for a class, as names such as `type-2` and `block-1`."""

from conformance.suite.builders.recorded import Recorded


def listed_for_class(recorded: Recorded, column: str) -> list[str]:
    return list(recorded.broadcast.catalogue["B-3.6.7.2.1.1.1"].parameters[column].get(recorded.target.name, ()))


def number_in(name: str) -> int:
    return int(name.partition("-")[2])
