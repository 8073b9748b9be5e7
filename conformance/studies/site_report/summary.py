"""`summary.json`, from which the terminal's lines, the page's tables and the evidence are all taken."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from conformance.studies.site_report import caveats
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.analysis.evaluation.performance import OPERATIONS, available, continuity_events, percentile_m
from gbas_ref.analysis.evaluation.site import inflated_m
from gbas_ref.batch.inputs import FileSummary
from gbas_ref.gnss.arrays import Flags
from gbas_ref.gnss.gps_time import calendar

FORMAT = 1

Summary = dict[str, Any]

_ROVER_KEYS = ("epochs", "solved_epochs", "compared_epochs", "hpe95_m", "vpe95_m", "hpl99_m", "vpl99_m")


def summarise(ground: Ground | None, air: Air | None, notes: Iterable[str]) -> Summary:
    """What was not measured is null, never zero."""
    files = [_file("reference", each) for each in ground.files] if ground else []
    files += [_file("rover", air.flight.summary)] if air else []
    summary: Summary = {"format": FORMAT, **dict.fromkeys(_ROVER_KEYS), "misleading_epochs": None, "operations": {}}
    summary |= _rover(ground, air) if air else {"approach": None, "epochs_without_position": {}}
    remarks = [f"{each['file']}: {remark}" for each in files for remark in each.pop("remarks")]
    return summary | {"site": _site(ground) if ground else None, "files": files, "notes": [*remarks, *notes]}


def _rover(ground: Ground | None, air: Air) -> Summary:
    flight, errors, guidance = air.flight, air.errors, air.guidance
    summary: Summary = {
        "epochs": len(flight.time_s),
        "solved_epochs": int((flight.fixes.sources > 0).sum()),
        "hpl99_m": percentile_m(flight.fixes.hpl_m, 99),
        "vpl99_m": percentile_m(flight.fixes.vpl_m, 99),
        "epochs_without_position": dict(Counter(filter(None, flight.alerts))),
        "approach": None,
        "operations": {},
    }
    if errors and (compared := int(np.isfinite(errors.hpe_m).sum())):
        summary |= {
            "compared_epochs": compared,
            "hpe95_m": percentile_m(errors.hpe_m, 95),
            "vpe95_m": percentile_m(errors.vpe_m, 95),
            "misleading_epochs": int(errors.misleading.sum()),
        }
    for operation in OPERATIONS:
        usable, reasons = available(operation, flight), caveats.indicative_because(operation, ground, air)
        beyond = (errors.hpe_m > operation.hal_m) | (errors.vpe_m > operation.val_m) if errors else None
        summary["operations"][operation.name] = {
            "hal_m": operation.hal_m,
            "val_m": operation.val_m,
            **_service(usable),
            "hazardous_epochs": None if beyond is None else int((usable & beyond).sum()),
            "indicative": bool(reasons),
            "indicative_because": reasons,
        }
    if guidance:
        levels = {"lpl99_m": percentile_m(flight.fixes.lpl_m, 99)}
        reasons = caveats.indicative_because(guidance.operation, ground, air)
        marks = {"indicative": bool(reasons), "indicative_because": reasons}
        summary["approach"] = {"reference_path_id": guidance.name, **levels, **_service(guidance.available), **marks}
    return summary


def _service(usable: Flags) -> Summary:
    return {"availability": float(usable.mean()), "continuity_events": continuity_events(usable)}


def _site(ground: Ground) -> Summary:
    site = ground.site
    bands = [
        {
            "receiver": receiver,
            "from_deg": band.low_deg,
            "to_deg": band.high_deg,
            "independent_samples": round(band.independent_samples, 1),
            "sigma_m": band.rms_m,
            "inflated_sigma_m": inflated_m(band),
        }
        for receiver, own in ([("all", site.combined), *enumerate(site.by_receiver, start=1)] if site else [])
        for band in own
    ]
    return {
        "reference_receivers": len(ground.files),
        "message_type": ground.settings.message_types[0],
        "gad": site.designator if site else None,
        "conclusion": caveats.site_conclusion(site),
        "sigma_pr_gnd": bands,
    }


def _file(role: str, file: FileSummary) -> Summary:
    counts = {name: getattr(file, name) for name in ("epochs", "interval_s", "gaps", "clock_jumps", "slips", "remarks")}
    first, last = (calendar(round(each)).isoformat(" ") for each in (file.first_s, file.last_s))
    return {"role": role, "file": str(file.path), "first_gps_time": first, "last_gps_time": last, **counts}


def metres(value: float | None) -> str:
    return "not known" if value is None else f"{value:.2f} m"


def percent(share: float) -> str:
    """Rounded down, so that 100% means every epoch."""
    return f"{int(share * 1e5 + 1e-6) / 1e3:g}%"


def terminal_lines(summary: Summary) -> Iterator[str]:
    if summary["site"]:
        yield summary["site"]["conclusion"]
    if summary["epochs"] is not None:
        yield f"{summary['solved_epochs']} of {summary['epochs']} epochs have a position."
        yield from (f"  {count} without: {why}" for why, count in summary["epochs_without_position"].items())
        yield f"95% errors: horizontal {metres(summary['hpe95_m'])}, vertical {metres(summary['vpe95_m'])}."
        yield f"99% protection levels: horizontal {metres(summary['hpl99_m'])}, vertical {metres(summary['vpl99_m'])}."
        misleading = summary["misleading_epochs"]
        yield f"Misleading epochs: {'not known' if misleading is None else misleading}."
    services = dict(summary["operations"])
    if approach := summary["approach"]:
        services[f"Approach {approach['reference_path_id']}"] = approach
    for name, service in services.items():
        reasons = service["indicative_because"]
        mark = f" Indicative, not evidence: {'; '.join(reasons)}." if reasons else ""
        share, events = percent(service["availability"]), service["continuity_events"]
        yield f"{name}: available {share}, continuity events {events}.{mark}"
    yield from (f"Note: {note}" for note in summary["notes"])
