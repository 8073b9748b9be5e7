"""The drawings of the station sheet, as coordinates for `station_sheet.html`.

A day's recording has a hundred small traces, which as plain SVG cost a fraction of what figures would.
"""

import math
from collections.abc import Sequence
from typing import Any

from conformance.core.protocol import Json
from conformance.running.results import Results

_Scale = tuple[float, float]

PLAN_SIZE = (460, 320)
TRACE_SIZE = (240, 22)

_PLAN_MARGIN, _FINAL_APPROACH, _LINE_HEIGHT = 52, 26, 12
_LEAST_PLAN_M, _LEAST_PRC_SCALE_M = 500, 1
# Each trace's heading, and the places of its lowest and highest values in an interval
_TRACES = (("PRC", 1, 2), ("σ_pr_gnd", 3, 4), ("Largest |B|", 5, 5))


def sheet_view(results: Results) -> Json | None:
    if (sheet := results.get("station_sheet")) is None:
        return None
    scales = [None, *(_shared_scale(sheet["sources"], high) for _, _, high in _TRACES[1:])]
    return sheet | {
        "plan": _plan(sheet) if sheet["approaches"] else None,
        "trace_size": TRACE_SIZE,
        "headings": [name for name, _, _ in _TRACES],
        "scales": scales,
        "duration": _duration_text(sheet["span_s"]),
        "interval": _duration_text(sheet["interval_s"]),
        "traces": [
            [
                _trace(sheet, source["intervals"], *trace[1:], scale)
                for trace, scale in zip(_TRACES, scales, strict=True)
            ]
            for source in sheet["sources"]
        ],
    }


def _duration_text(seconds: float) -> str:
    size, unit = next((each for each in ((3600, "h"), (60, "min")) if seconds >= 2 * each[0]), (1, "s"))
    return f"{seconds / size:.3g} {unit}"


def _shared_scale(sources: Sequence[Json], place: int) -> _Scale:
    return 0, max((row[place] or 0 for source in sources for row in source["intervals"]), default=0)


def _trace(sheet: Json, intervals: Sequence[Sequence[Any]], low: int, high: int, scale: _Scale | None) -> Json:
    """A box for each interval, from its lowest value to its highest. Without a `scale`, the trace has its own."""
    rows = [row for row in intervals if row[low] is not None and row[high] is not None]
    if not rows:
        return {"path": "", "range": "none"}
    least, most = min(row[low] for row in rows), max(row[high] for row in rows)
    spare_m = max(0, _LEAST_PRC_SCALE_M - (most - least)) / 2
    scale = scale or (least - spare_m, most + spare_m)
    width, height = TRACE_SIZE
    per_s, per_m = width / (sheet["span_s"] or 1), (height - 4) / (scale[1] - scale[0] or 1)
    box = sheet["interval_s"] * per_s
    path = "".join(
        f"M{row[0] * per_s:.1f} {2 + (scale[1] - row[high]) * per_m:.1f}"
        f"h{box:.1f}v{(row[high] - row[low]) * per_m:.1f}h{-box:.1f}z"
        for row in rows
    )
    return {"path": path, "range": f"{most:.2f}" if least == most or low == high else f"{least:.2f} to {most:.2f}"}


def _plan(sheet: Json) -> Json:
    """North is up, and both axes have one scale."""
    points = [each[key] for each in sheet["approaches"] for key in ("ltp_m", "fpap_m")]
    points += [[0, 0]] * sheet["has_reference_point"]
    middles, spans = zip(*(((max(a) + min(a)) / 2, max(a) - min(a)) for a in zip(*points, strict=True)), strict=True)
    per_m = min(
        (size - 2 * _PLAN_MARGIN) / max(span, _LEAST_PLAN_M) for size, span in zip(PLAN_SIZE, spans, strict=True)
    )

    def drawn(point: Sequence[float]) -> complex:
        return complex(*PLAN_SIZE) / 2 + complex(point[0] - middles[0], middles[1] - point[1]) * per_m

    approaches: list[Json] = []
    for each in sheet["approaches"]:
        ltp, fpap = drawn(each["ltp_m"]), drawn(each["fpap_m"])
        along = (fpap - ltp) / abs(fpap - ltp) if fpap != ltp else -1j
        label = ltp - along * (_FINAL_APPROACH + 12)
        while any(
            abs((label - other["label"]).real) < 36 and abs((label - other["label"]).imag) < 11 for other in approaches
        ):
            label += _LINE_HEIGHT * 1j
        stop_end = fpap if each["stop_end_m"] is None else ltp + along * max(each["stop_end_m"], 0) * per_m
        final = ltp - along * _FINAL_APPROACH
        approaches.append(
            {"name": each["name"], "ltp": ltp, "fpap": fpap, "stop_end": stop_end, "final": final, "label": label}
        )
    bar_m = 10 ** math.floor(math.log10(PLAN_SIZE[0] / 3 / per_m))
    return {"size": PLAN_SIZE, "approaches": approaches, "origin": drawn([0, 0]), "bar_m": bar_m, "bar": bar_m * per_m}
