"""The date of a run, which its report carries and by which a waiver expires."""

import os
from datetime import UTC, date, datetime

from gbas_ref.errors import InputError


def today() -> date:
    return now().date()


def now() -> datetime:
    """In UTC. SOURCE_DATE_EPOCH gives another time, so that a signed run can be repeated."""
    if not (seconds := os.environ.get("SOURCE_DATE_EPOCH")):
        return datetime.now(UTC)
    try:
        return datetime.fromtimestamp(int(seconds), UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(f"SOURCE_DATE_EPOCH is {seconds[:30]!r}, and should be seconds since 1970") from None
