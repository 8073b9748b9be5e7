"""The thresholds of doubts. They are our assumptions, and stand in the records as `assumed_for_doubts`."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from conformance.catalogue.catalogue import BASELINE, Catalogue
from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.records import ASSUMED_FOR_DOUBTS


def assumed(catalogue: Catalogue, clause_id: str) -> Mapping[str, Any]:
    """Users' records that have no thresholds get the shipped ones, so that no screen is dropped unseen."""
    has_them = clause_id in catalogue and ASSUMED_FOR_DOUBTS in catalogue[clause_id].parameters
    thresholds: Mapping[str, Any] = (catalogue if has_them else _shipped())[clause_id].parameters[ASSUMED_FOR_DOUBTS]
    return thresholds


@cache
def _shipped() -> Catalogue:
    return load_catalogue(BASELINE, None)
