"""The report of a station's link budget, and of its separation from its neighbours."""

from typing import Any, NamedTuple

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.yaml_file import Document
from conformance.reporting.plots import Plot
from conformance.studies.input_file import chosen, entries, name_of
from conformance.studies.report import Cell, Report, Table, plot, series
from conformance.subjects.evidence.writing import claim
from gbas_ref.analysis.siting import IMPLEMENTATION_LOSS_DB, Link, Protection, free_space_loss_db, protected_height_m

LINK_CLAUSE = "D-7.2.1.1.2"
SEPARATION_CLAUSE = "D-7.2.1.3"
COVERAGE_CLAUSE = "3.7.3.5.3.1"

_LINK_KEYS = ("sensitivity_dbm", "implementation_loss_db", "operating_margin_db", "fade_margin_db")
_MOST_PLOTTED = 6
_OTHER_SLOTS = "uses other slots, and is taken to be 200 m or more from anywhere that the other signal is weakest."
_LINK_METHOD = "The loss is that of free space. Terrain, and nulls deeper than the fade margin, are left out."
_SEPARATION_METHOD = (
    "Separation takes free space to the radio horizon of a 4/3 earth and 0.5 dB/NM beyond, with transmitters on the "
    "ground. It covers only the neighbours listed, and neither FM broadcasts, ILS nor VHF communications."
)


class _Budget(NamedTuple):
    name: str
    link: Link
    erp_dbm: float

    @property
    def margin_db(self) -> float:
        return self.erp_dbm - self.link.needed_erp_dbm


class _Pair(NamedTuple):
    name: str
    protection: Protection
    distance_m: float

    @property
    def ratio(self) -> float | None:
        return self.distance_m / needed_m if (needed_m := self.protection.separation_m) else None


def report(file: Document, catalogue: Catalogue, document: str) -> Report:
    budgets = [_budget(entry, file.data["frequency_mhz"]) for entry in entries(file, "links")]
    neighbours = entries(file, "neighbours")
    pairs = [pair for entry in neighbours for pair in _pairs(entry, file.data["frequency_mhz"], budgets)]
    gaps = [f"{name_of(each)} has no erp_dbm, so its effect on this station is unknown." for each in neighbours
            if "erp_dbm" not in each.data and each.data.get("shares_slots", True)]  # fmt: skip
    apart = [f"{name_of(each)} {_OTHER_SLOTS}" for each in neighbours if not each.data.get("shares_slots", True)]
    margin = catalogue[LINK_CLAUSE].limits["link_margin"]
    ratio = catalogue[SEPARATION_CLAUSE].limits["distance_over_separation"]
    ratios = {pair.name: pair.ratio for pair in pairs if pair.ratio is not None}
    problems = [f"{each.name} lacks {-each.margin_db:.1f} dB." for each in budgets if not margin.allows(each.margin_db)]
    problems += [f"Too close: {name}." for name, value in ratios.items() if not ratio.allows(value)]

    lowest = {"link_margin": (min(each.margin_db for each in budgets), margin.unit)}
    links = [_described(each) for each in budgets]
    short = _short_of_the_coverage(budgets, catalogue)
    status, note = "partial" if short else "met", " ".join([_LINK_METHOD, *links, *short])
    claims = [claim(LINK_CLAUSE, document=document, figures=lowest, status=status, note=note)]
    if neighbours:
        # Where nothing restricts the distance, any distance is enough.
        closest = {"distance_over_separation": (min(ratios.values(), default=ratio.value), ratio.unit)}
        status, note = "partial" if gaps or short else "met", " ".join([_SEPARATION_METHOD, *gaps, *short, *apart])
        claims.append(claim(SEPARATION_CLAUSE, document=document, figures=closest, status=status, note=note))
    return Report(
        title=name_of(file, "Siting"),
        conclusions=[*(problems or ["Every link has its margin, and no neighbour is too close."]), *gaps, *short],
        tables={"links": _link_table(budgets), "separations": _separation_table(pairs)},
        plots={"links": _link_plot(budgets[:_MOST_PLOTTED]), "separations": _separation_plot(pairs)},
        assumptions=[_LINK_METHOD, *links, _SEPARATION_METHOD, *apart],
        claims=claims,
        within_limits=not problems,
    )


def _budget(entry: Document, frequency_mhz: float) -> _Budget:
    data = entry.data
    loss = {"implementation_loss_db": IMPLEMENTATION_LOSS_DB[data.get("polarization", "horizontal")]}
    link = Link(range_m=1000 * data["range_km"], frequency_mhz=frequency_mhz, **loss | chosen(data, _LINK_KEYS))
    return _Budget(name_of(entry), link, data["erp_dbm"])


def _short_of_the_coverage(budgets: list[_Budget], catalogue: Catalogue) -> list[str]:
    needed_m = max(sector["range_m"] for sector in catalogue[COVERAGE_CLAUSE].parameters["sectors"])
    reached = any(each.link.range_m >= needed_m and each.link.fade_margin_db for each in budgets)
    return [] if reached else [f"No link with a fade margin reaches the {needed_m / 1000:g} km of {COVERAGE_CLAUSE}."]


def _pairs(entry: Document, frequency_mhz: float, budgets: list[_Budget]) -> list[_Pair]:
    """The neighbour protected from this station, and this station from the neighbour."""
    data, name = entry.data, name_of(entry)
    if not data.get("shares_slots", True):
        if data["kind"] == "vor":
            raise entry.error("a VOR has no slots", ["shares_slots"])
        return []
    offset_khz = round(1000 * abs(data["frequency_mhz"] - frequency_mhz), 3)
    shared: dict[str, Any] = {"frequency_mhz": frequency_mhz, "offset_khz": offset_khz}
    protections = {
        f"{name} from this station": Protection(
            desired=data["kind"],
            undesired="gbas",
            undesired_erp_dbm=max(each.erp_dbm for each in budgets),
            coverage_m=1000 * data["coverage_km"],
            height_m=data.get("protected_height_m", protected_height_m(data["kind"], 1000 * data["coverage_km"])),
            **shared,
        )
    }
    if "erp_dbm" in data:
        coverage_m = max(each.link.range_m for each in budgets)
        protections[f"this station from {name}"] = Protection(
            desired="gbas",
            undesired=data["kind"],
            undesired_erp_dbm=data["erp_dbm"],
            coverage_m=coverage_m,
            height_m=protected_height_m("gbas", coverage_m),
            **shared,
        )
    return [_Pair(label, protection, 1000 * data["distance_km"]) for label, protection in protections.items()]


def _described(budget: _Budget) -> str:
    return f"{budget.name}: {', '.join(f'{name} {value:g}' for name, value in vars(budget.link).items())}."


def _link_table(budgets: list[_Budget]) -> Table:
    headings = ("Range (km)", "Path loss (dB)", "ERP needed (dBm)", "ERP (dBm)", "Margin (dB)")
    rows: list[list[Cell]] = [
        [
            each.name,
            each.link.range_m / 1000,
            each.link.path_loss_db,
            each.link.needed_erp_dbm,
            each.erp_dbm,
            each.margin_db,
        ]
        for each in budgets
    ]
    return Table("Link budget", {"Link": ""} | dict.fromkeys(headings, ".1f"), rows)


def _separation_table(pairs: list[_Pair]) -> Table:
    headings = ("Offset (kHz)", "Loss needed (dB)", "Separation needed (km)", "Distance (km)")
    rows: list[list[Cell]] = []
    for name, protection, distance_m in pairs:
        needed = protection.separation_m / 1000 if protection.separation_m else "no restriction"
        rows.append([name, protection.offset_khz, protection.needed_loss_db, needed, distance_m / 1000])
    return Table("Separation", {"Protects": ""} | dict.fromkeys(headings, ".0f"), rows)


def _link_plot(budgets: list[_Budget]) -> Plot:
    top_m = 1.5 * max(each.link.range_m for each in budgets)
    ranges_m = np.linspace(top_m / 20, top_m, 60).tolist()
    lines = [
        series(
            each.name,
            [range_m / 1000 for range_m in ranges_m],
            [
                each.margin_db + each.link.path_loss_db - free_space_loss_db(m, each.link.frequency_mhz)
                for m in ranges_m
            ],
        )
        for each in budgets
    ]
    edges = series(
        "Edge", [each.link.range_m / 1000 for each in budgets], [each.margin_db for each in budgets], "points"
    )
    limit = series("Limit", [0, top_m / 1000], [0, 0], "limit")
    return plot("Link margin", "Range (km)", "Margin (dB)", *lines, edges, limit)


def _separation_plot(pairs: list[_Pair]) -> Plot:
    needed = {pair: metres / 1000 for pair in pairs[: 5 * _MOST_PLOTTED] if (metres := pair.protection.separation_m)}
    names = [pair.name[:60] for pair in needed]
    distances = series("Distance", names, [pair.distance_m / 1000 for pair in needed], "bars")
    return plot("Separation", "", "Kilometres", distances, series("Needed", names, list(needed.values()), "limit"))
