"""The rover's part of `summary.json`. Every figure has the number of epochs behind it."""

from collections import Counter
from typing import Any

import numpy as np

from conformance.studies.site_report import caveats
from gbas_ref.analysis.evaluation.b_values import SETTLED_AFTER_S
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.analysis.evaluation.performance import (
    OPERATIONS,
    Operation,
    available,
    continuity_events,
    percentile_m,
    stanford_counts,
    unavailable_because,
)
from gbas_ref.gnss.arrays import Flags

Summary = dict[str, Any]

FIGURES = (
    "epochs",
    "solved_epochs",
    "compared_epochs",
    "hpe95_m",
    "vpe95_m",
    "hpl99_m",
    "vpl99_m",
    "misleading_epochs",
)


def start_up(ground: Ground | None, air: Air) -> Flags:
    """The epochs before the filters of the rover and of the reference station have settled."""
    started_s = max(air.flight.summary.first_s, ground.time_s[0] if ground else -np.inf)
    return np.asarray(air.flight.time_s < started_s + SETTLED_AFTER_S)


def rover_summary(ground: Ground | None, air: Air) -> Summary:
    flight, guidance, starting = air.flight, air.guidance, start_up(ground, air)
    summary = _figures(air, np.ones_like(starting)) | {
        "epochs_without_position": _counted(flight.alerts),
        "operations": {each.name: _operation(each, ground, air) for each in OPERATIONS},
        "approach": None,
        "phases": {"start_up": _phase(air, starting), "settled": _phase(air, ~starting)},
        "stand_alone": None,
    }
    if air.errors:
        east_m, north_m, up_m = air.errors.stand_alone_m.T
        summary["stand_alone"] = {
            "compared_epochs": int(np.isfinite(up_m).sum()),
            "hpe95_m": percentile_m(np.hypot(east_m, north_m), 95),
            "vpe95_m": percentile_m(np.abs(up_m), 95),
        }
    if guidance:
        reasons = caveats.indicative_because(guidance.operation, ground, air)
        reasons += [] if guidance.supports_service else ["its approach performance designator does not allow GAST D"]
        named = {"reference_path_id": guidance.name, "lpl99_m": percentile_m(flight.fixes.lpl_m, 99)}
        summary["approach"] = named | _service(guidance.unavailable_because, reasons)
    return summary


def _figures(air: Air, epochs: Flags) -> Summary:
    fixes, errors = air.flight.fixes, air.errors
    figures: Summary = dict.fromkeys(FIGURES) | {
        "epochs": int(epochs.sum()),
        "solved_epochs": int((fixes.sources[epochs] > 0).sum()),
    }
    figures |= {
        f"{name}99_m": percentile_m(getattr(fixes, f"{name}_m")[epochs], 99) for name in ("hpl", "vpl", "heb", "veb")
    }
    if errors and (compared := int(np.isfinite(errors.hpe_m[epochs]).sum())):
        figures |= {
            "compared_epochs": compared,
            "hpe95_m": percentile_m(errors.hpe_m[epochs], 95),
            "vpe95_m": percentile_m(errors.vpe_m[epochs], 95),
            "misleading_epochs": int(errors.misleading[epochs].sum()),
        }
    return figures


def _phase(air: Air, epochs: Flags) -> Summary:
    shares = {
        each.name: float(available(each, air.flight)[epochs].mean()) if epochs.any() else None for each in OPERATIONS
    }
    return _figures(air, epochs) | {"availability": shares}


def _operation(operation: Operation, ground: Ground | None, air: Air) -> Summary:
    causes, errors, fixes = unavailable_because(operation, air.flight), air.errors, air.flight.fixes
    summary = {"hal_m": operation.hal_m, "val_m": operation.val_m, "hazardous_epochs": None, "stanford": None}
    summary |= _service(causes, caveats.indicative_because(operation, ground, air))
    if errors is None:
        return summary
    beyond = (errors.hpe_m > operation.hal_m) | (errors.vpe_m > operation.val_m)
    regions = {
        "horizontal": stanford_counts(errors.hpe_m, fixes.hpl_m, operation.hal_m),
        "vertical": stanford_counts(errors.vpe_m, fixes.vpl_m, operation.val_m),
    }
    return summary | {"hazardous_epochs": int(((causes == "") & beyond).sum()), "stanford": regions}


def _service(causes: np.ndarray, indicative_because: list[str]) -> Summary:
    usable = causes == ""
    return {
        "availability": float(usable.mean()),
        "available_epochs": int(usable.sum()),
        "unavailable_because": _counted(causes),
        "continuity_events": continuity_events(usable),
        "indicative": bool(indicative_because),
        "indicative_because": indicative_because,
    }


def _counted(causes: np.ndarray) -> dict[str, int]:
    return dict(Counter(filter(None, causes)).most_common())
