"""The report of a study over a grid."""

from typing import Any

import numpy as np

from conformance.reporting.plots import Plot
from conformance.studies.availability.assumptions import assumptions, service_name
from conformance.studies.availability.constellation import staleness_warning
from conformance.studies.availability.results import summary_json
from conformance.studies.availability.study_file import Request
from conformance.studies.report import Cell, Report, Table
from gbas_ref.analysis.causes import CAUSES
from gbas_ref.analysis.maps import AvailabilityMap

_COLUMNS = {
    "latitude_deg": ("Latitude (°)", "g"),
    "longitude_deg": ("Longitude (°)", "g"),
    "availability": ("Availability", ".7f"),
    "screening_availability": ("Screening alone", ".7f"),
    "main_cause": ("Main cause", ""),
}
_WORST_LISTED = 10


def map_json(request: Request, found: AvailabilityMap) -> dict[str, Any]:
    return summary_json(request, float(found.availability.min())) | {
        "sites": _sites(request, found),
        "assumptions": _assumptions(request, found),
    }


def map_report(request: Request, found: AvailabilityMap) -> Report:
    sites = _sites(request, found)
    worst = sorted(sites, key=lambda site: site["availability"])[:_WORST_LISTED]
    met, lowest = int((found.availability >= request.target).sum()), worst[0]
    return Report(
        title=request.name,
        conclusions=[
            f"The target of {request.target:g} is met at {met} of {len(sites)} sites.",
            f"The lowest availability of {service_name(request.study)} is {lowest['availability']:.7f}, "
            f"at latitude {lowest['latitude_deg']:g}° and longitude {lowest['longitude_deg']:g}°.",
            "A map is evidence for no station, and says nothing of the places between its sites.",
            *staleness_warning(request.study.satellites),
        ],
        tables={"latitudes": _latitudes(found, request.target), "worst-sites": _table("The worst sites", worst)},
        series={"sites": _table("Sites", sites)},
        plots={"map": _map(request, found)},
        assumptions=_assumptions(request, found),
        claims=[],
    )


def _sites(request: Request, found: AvailabilityMap) -> list[dict[str, Any]]:
    causes, sites = list(CAUSES), []
    for site, availability, screening, cause in zip(found.grid.sites(), *found[1:], strict=True):
        sites.append(
            {
                "latitude_deg": site.latitude_deg,
                "longitude_deg": site.longitude_deg,
                "availability": float(availability),
                **({"screening_availability": float(screening)} if request.study.depends_on_eig else {}),
                "main_cause": causes[int(cause)] if cause >= 0 else None,
            }
        )
    return sites


def _assumptions(request: Request, found: AvailabilityMap) -> list[str]:
    grid = found.grid
    sites = f"The sites are {grid.step_deg:g}° apart and {grid.height_m:g} m high. Each shows its worst runway end."
    return [*staleness_warning(request.study.satellites), sites, *assumptions(request, request.study)]


def _table(title: str, sites: list[dict[str, Any]]) -> Table:
    rows = [[CAUSES.get(cell) if key == "main_cause" else cell for key, cell in site.items()] for site in sites]
    return Table(title, dict(_COLUMNS[key] for key in sites[0]), rows)


def _latitudes(found: AvailabilityMap, target: float) -> Table:
    latitudes_deg = found.grid.latitudes_deg
    rows: list[list[Cell]] = [
        [latitude_deg, float(row.min()), float(np.median(row)), int((row < target).sum()), len(row)]
        for latitude_deg, row in zip(latitudes_deg, found.availability.reshape(len(latitudes_deg), -1), strict=True)
    ]
    columns = {"Latitude (°)": "g", "Lowest": ".7f", "Median": ".7f", "Sites that miss": "d", "Sites": "d"}
    return Table("Availability by latitude", columns, rows[::-1])


def _map(request: Request, found: AvailabilityMap) -> Plot:
    grid = found.grid
    return {
        "title": f"Availability of {service_name(request.study)}",
        "latitudes_deg": grid.latitudes_deg,
        "longitudes_deg": grid.longitudes_deg,
        "step_deg": grid.step_deg,
        "cells": found.availability.reshape(len(grid.latitudes_deg), -1),
        "target": request.target,
    }
