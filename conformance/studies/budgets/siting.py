"""The report of a station's link budget, its separation from its neighbours, and its choice of channel."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.yaml_file import Document
from conformance.reporting.plots import Plot
from conformance.studies.budgets.frequency_plan import FrequencyPlan, channel_summary, channel_tables
from conformance.studies.budgets.neighbours import Pair, read_neighbours, slots_of
from conformance.studies.input_file import chosen, entries, name_of
from conformance.studies.report import Cell, Report, Table, plot, series
from conformance.subjects.evidence.writing import claim
from gbas_ref.analysis.channels import HIGHEST_CHANNEL_KHZ, Transmitter
from gbas_ref.analysis.siting import CHANNEL_KHZ, IMPLEMENTATION_LOSS_DB, Link, free_space_loss_db

LINK_CLAUSE = "D-7.2.1.1.2"
SEPARATION_CLAUSE = "D-7.2.1.3"
COVERAGE_CLAUSE = "3.7.3.5.3.1"

_LINK_KEYS = ("sensitivity_dbm", "implementation_loss_db", "operating_margin_db", "fade_margin_db")
_MOST_PLOTTED = 6
_OTHER_SLOTS = "uses other slots, and is taken to be 200 m or more from anywhere that the other signal is weakest."
_UNKNOWN_POWER = "has no erp_dbm, so its effect on this station is unknown."
_NO_PROBLEM = "Every link has its margin, and no neighbour is too close."
_NO_FREQUENCY = "No frequency_mhz is given, so nothing is claimed. The links are worked out for the highest channel."
_LINK_METHOD = "The loss is that of free space. Terrain, and nulls deeper than the fade margin, are left out."
_SEPARATION_METHOD = (
    "Separation takes free space to the radio horizon of a 4/3 earth and 0.5 dB/NM beyond, with transmitters on the "
    "ground. It covers only the GBAS and VOR stations listed."
)


class _Budget(NamedTuple):
    name: str
    link: Link
    erp_dbm: float
    is_vertical: bool

    @property
    def margin_db(self) -> float:
        return self.erp_dbm - self.link.needed_erp_dbm


def report(file: Document, catalogue: Catalogue, document: str) -> Report:
    frequency_mhz = file.data.get("frequency_mhz")
    budgets = [_budget(entry, frequency_mhz or HIGHEST_CHANNEL_KHZ / 1000) for entry in entries(file, "links")]
    plan = _frequency_plan(file, budgets)
    margin = catalogue[LINK_CLAUSE].limit("link_margin", "dB")
    ratio = catalogue[SEPARATION_CLAUSE].limit("distance_over_separation", "ratio")
    channels = plan.channels(ratio, margin)
    runs, each_channel = channel_tables(channels)
    links, short = [_described(each) for each in budgets], _short_of_the_coverage(budgets, catalogue)
    common = Report(
        title=name_of(file, "Siting"),
        conclusions=[*short, channel_summary(channels)],
        tables={"links": _link_table(budgets), "free-channels": runs},
        series={"channels": each_channel},
        plots={"links": _link_plot(budgets[:_MOST_PLOTTED])},
        assumptions=[_LINK_METHOD, *links, _SEPARATION_METHOD, *plan.assumptions],
        claims=[],
        within_limits=any(each.free_slots for each in channels),
    )
    if frequency_mhz is None:
        return replace(common, conclusions=[_NO_FREQUENCY, *common.conclusions])

    sharing = [each for each in plan.neighbours if each.shares_slots]
    pairs = [pair for each in sharing for pair in each.pairs(frequency_mhz, plan.own)]
    gaps = [f"{each.name} {_UNKNOWN_POWER}" for each in sharing if each.erp_dbm is None]
    apart = [f"{each.name} {_OTHER_SLOTS}" for each in plan.neighbours if not each.shares_slots]
    ratios = [(pair.name, pair.ratio) for pair in pairs if pair.ratio is not None]
    rulings = plan.rulings(frequency_mhz)
    problems = [f"{each.name} lacks {-each.margin_db:.1f} dB." for each in budgets if not margin.allows(each.margin_db)]
    problems += [f"Too close: {name}." for name, value in ratios if not ratio.allows(value)]
    problems += [each.sentence for each in rulings if each.status == "not-met"] + _unassignable(frequency_mhz)

    lowest = {"link_margin": (min(each.margin_db for each in budgets), margin.unit)}
    status, note = "partial" if short else "met", " ".join([_LINK_METHOD, *links, *short])
    claims = [claim(LINK_CLAUSE, document=document, figures=lowest, status=status, note=note)]
    if plan.neighbours:
        # Where nothing restricts the distance, any distance is enough.
        closest = {"distance_over_separation": (min((value for _, value in ratios), default=ratio.value), ratio.unit)}
        status, note = "partial" if gaps or short else "met", " ".join([_SEPARATION_METHOD, *gaps, *short, *apart])
        claims.append(claim(SEPARATION_CLAUSE, document=document, figures=closest, status=status, note=note))
    claims += [claim(each.clause, document=document, status=each.status, note=each.sentence) for each in rulings]
    others = [each.sentence for each in rulings if each.status != "not-met"]
    return replace(
        common,
        conclusions=[*(problems or [_NO_PROBLEM]), *gaps, *others, *common.conclusions],
        tables={"links": common.tables["links"], "separations": _separation_table(pairs), "free-channels": runs},
        plots={**common.plots, "separations": _separation_plot(pairs)},
        assumptions=[*common.assumptions, *apart],
        claims=claims,
        made_for={"frequency_mhz": frequency_mhz, "slots": "".join(sorted(slots_of(file) or ()))},
        within_limits=not problems,
    )


def _frequency_plan(file: Document, budgets: list[_Budget]) -> FrequencyPlan:
    vertical = [each.erp_dbm for each in budgets if each.is_vertical]
    horizontal = [each.erp_dbm for each in budgets if not each.is_vertical]
    neighbours, services = read_neighbours(file)
    return FrequencyPlan(
        links=[(each.link, each.erp_dbm) for each in budgets],
        transmitter=Transmitter(horizontal_dbm=max(horizontal or vertical), vertical_dbm=max(vertical, default=None)),
        neighbours=neighbours,
        services=services,
        few_fm_stations=file.data.get("few_fm_stations", False),
    )


def _unassignable(frequency_mhz: float) -> list[str]:
    khz = round(1000 * frequency_mhz, 3)
    if khz % CHANNEL_KHZ == 0 and khz <= HIGHEST_CHANNEL_KHZ:
        return []
    highest_mhz = HIGHEST_CHANNEL_KHZ / 1000
    return [f"{frequency_mhz} MHz is no channel: channels are {CHANNEL_KHZ} kHz apart, up to {highest_mhz:.3f} MHz."]


def _budget(entry: Document, frequency_mhz: float) -> _Budget:
    data = entry.data
    loss = {"implementation_loss_db": IMPLEMENTATION_LOSS_DB[data.get("polarization", "horizontal")]}
    link = Link(range_m=1000 * data["range_km"], frequency_mhz=frequency_mhz, **loss | chosen(data, _LINK_KEYS))
    return _Budget(name_of(entry), link, data["erp_dbm"], data.get("polarization") == "vertical")


def _short_of_the_coverage(budgets: list[_Budget], catalogue: Catalogue) -> list[str]:
    needed_m = max(sector["range_m"] for sector in catalogue[COVERAGE_CLAUSE].parameters["sectors"])
    reached = any(each.link.range_m >= needed_m and each.link.fade_margin_db for each in budgets)
    return [] if reached else [f"No link with a fade margin reaches the {needed_m / 1000:g} km of {COVERAGE_CLAUSE}."]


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


def _separation_table(pairs: list[Pair]) -> Table:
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


def _separation_plot(pairs: list[Pair]) -> Plot:
    needed = {pair: metres / 1000 for pair in pairs[: 5 * _MOST_PLOTTED] if (metres := pair.protection.separation_m)}
    names = [pair.name[:60] for pair in needed]
    distances = series("Distance", names, [pair.distance_m / 1000 for pair in needed], "bars")
    return plot("Separation", "", "Kilometres", distances, series("Needed", names, list(needed.values()), "limit"))
