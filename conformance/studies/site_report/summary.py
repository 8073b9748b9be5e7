"""`summary.json`, from which the terminal's lines, the page's tables and the evidence are all taken."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict

from conformance.studies.site_report import caveats, satellites
from conformance.studies.site_report.choices import Choices
from conformance.studies.site_report.rover_summary import FIGURES, Summary, rover_summary
from gbas_ref.analysis.evaluation.broadcast_errors import BroadcastErrors
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.analysis.evaluation.site import SiteAccuracy, inflated_m
from gbas_ref.batch.inputs import FileSummary
from gbas_ref.gnss.gps_time import calendar
from gbas_ref.gnss.satellites import NAMES

FORMAT = 1


def summarise(ground: Ground | None, air: Air | None, choices: Choices, notes: Iterable[str]) -> Summary:
    """What was not measured is null, never zero."""
    receivers = satellites.receivers_of(ground, air)
    no_rover: Summary = dict.fromkeys([*FIGURES, "heb99_m", "veb99_m", "approach", "phases", "stand_alone"])
    remarks = [
        remark if remark.startswith(f"{file.path}:") else f"{file.path}: {remark}"
        for file in receivers.values()
        for remark in file.remarks
    ]
    return {
        "format": FORMAT,
        "service": choices.receiver.service_types,
        "systems": list(choices.receiver.systems),
        **(rover_summary(ground, air) if air else no_rover | {"operations": {}, "epochs_without_position": {}}),
        "site": _site(ground) if ground else None,
        "corrections": _corrections(air.broadcast_errors, air.flight.summary.interval_s)
        if air and air.broadcast_errors
        else None,
        "satellites": [
            satellites.satellite_summary(*each) for each in satellites.by_satellite(satellites.series_of(ground, air))
        ],
        "files": [_file(name.split()[0], file) for name, file in receivers.items()],
        "receiver_settings": asdict(choices.receiver),
        "notes": [*remarks, *satellites.exclusion_notes(receivers), *notes],
    }


def _corrections(measured: BroadcastErrors, interval_s: float) -> Summary:
    bands = [
        {
            "from_deg": band.low_deg,
            "to_deg": band.high_deg,
            "samples": band.samples,
            "independent_samples": round(band.independent_samples, 1),
            "rms_m": band.rms_m,
            "rms_over_curve": band.ratio,
        }
        for band in measured.bands
    ]
    each_own = [
        {"satellite": NAMES[each.column]} | dict(zip(each._fields[1:], each[1:], strict=True))
        for each in measured.satellites
    ]
    return {
        "gbas_id": measured.type_2.gbas_id,
        "gad": f"{measured.type_2.accuracy_designator}{measured.receivers}",
        "beyond_gad": caveats.corrections_fail(measured, interval_s),
        "beyond_sigma_pr_gnd": [NAMES[column] for column in measured.beyond_sigma],
        "conclusion": caveats.corrections_conclusion(measured, interval_s),
        "bands": bands,
        "satellites": each_own,
    }


def _bands(site: SiteAccuracy | None) -> list[Summary]:
    return [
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


def _site(ground: Ground) -> Summary:
    site = ground.site
    return {
        "reference_receivers": len(ground.files),
        "message_type": ground.settings.message_types[0],
        "gad": site.designator if site else None,
        "conclusion": caveats.site_conclusion(site, ground.settings.accuracy_designator),
        "sigma_pr_gnd": _bands(site),
        "sigma_pr_gnd_glonass": _bands(ground.glonass_site),
    }


def _file(role: str, file: FileSummary) -> Summary:
    counts = {name: getattr(file, name) for name in ("epochs", "interval_s", "gaps", "clock_jumps", "slips")}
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
    if summary["corrections"]:
        yield summary["corrections"]["conclusion"]
    if summary["epochs"] is not None:
        yield f"{summary['solved_epochs']} of {summary['epochs']} epochs have a position."
        yield from (f"  {count} without: {why}" for why, count in summary["epochs_without_position"].items())
        yield f"95% errors: horizontal {metres(summary['hpe95_m'])}, vertical {metres(summary['vpe95_m'])}."
        yield f"99% protection levels: horizontal {metres(summary['hpl99_m'])}, vertical {metres(summary['vpl99_m'])}."
        misleading = summary["misleading_epochs"]
        yield f"Misleading epochs: {'not known' if misleading is None else misleading}."
        for name, own in (
            ("After the start-up", summary["phases"]["settled"]),
            ("Stand-alone GPS", summary["stand_alone"]),
        ):
            if own and own["compared_epochs"]:
                errors = f"horizontal {metres(own['hpe95_m'])}, vertical {metres(own['vpe95_m'])}"
                yield f"{name}, 95% errors of {own['compared_epochs']} epochs: {errors}."
    services = dict(summary["operations"])
    if approach := summary["approach"]:
        services[f"Approach {approach['reference_path_id']}"] = approach
    for name, service in services.items():
        reasons = service["indicative_because"]
        mark = f" Indicative, not evidence: {'; '.join(reasons)}." if reasons else ""
        share, events = percent(service["availability"]), service["continuity_events"]
        yield f"{name}: available {share}, continuity events {events}.{mark}"
        causes = service["unavailable_because"].items()
        yield from (
            f"  {count} epochs: {why}" for why, count in causes if why not in summary["epochs_without_position"]
        )
    yield from (f"Note: {note}" for note in summary["notes"])
