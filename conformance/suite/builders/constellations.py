"""The clauses that ask something of each constellation, and that a GPS-only scenario shows only for GPS."""

from conformance.catalogue.records import Record

_FOR_EACH_CONSTELLATION = {
    *("B-3.6.7.2.2.2", "B-3.6.7.2.2.3", "B-3.6.7.2.2.7", "B-3.6.7.2.2.8", "B-3.6.7.2.6.2", "B-3.6.7.2.6.4"),
    *("B-3.6.7.3.3.1", "B-3.6.8.3.3.1", "B-3.6.8.3.3.2", "B-3.6.8.3.3.3.1", "B-3.6.8.3.3.3.2"),
}


def lacking_with_gps_only(record: Record) -> tuple[str, ...]:
    return ("glonass",) if record.id in _FOR_EACH_CONSTELLATION else ()
