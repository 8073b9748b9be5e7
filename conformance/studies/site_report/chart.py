"""Charts written straight to SVG. Matplotlib would take ten seconds over the page's two hundred panels."""

import base64
import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gbas_ref.gnss.arrays import Floats

BLUE, ORANGE, GREEN, PINK, RED, GREY, SKY, BLACK = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#B3261E",
    "#5b6675",
    "#56B4E9",
    "#1c2430",
)

_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 28, 22, 22
_LINE_HEIGHT, _CHARACTER_WIDTH = 16, 7.2


class Axis(NamedTuple):
    """Without `ticks`, it has round numbers."""

    label: str
    low: float
    high: float
    ticks: Sequence[tuple[float, str]] | None = None

    @classmethod
    def around(cls, label: str, *values: ArrayLike, least_span: float = 0.1) -> "Axis":
        known = np.concatenate([np.ravel(each) for each in values])
        known = known[np.isfinite(known)]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
        margin = max(0.05 * (high - low), (least_span - high + low) / 2)
        return cls(label, low - margin, high + margin)

    def marks(self, most: int) -> Sequence[tuple[float, str]]:
        if self.ticks is not None:
            return self.ticks
        least = (self.high - self.low) / max(most, 2)
        step = next(each for size in (1, 2, 5, 10) if (each := size * 10 ** math.floor(math.log10(least))) >= least)
        values = np.arange(math.ceil(self.low / step), math.floor(self.high / step) + 1) * step
        return [(each, f"{each:zg}") for each in values.tolist()]


class Panel:
    """One pair of axes. What lies beyond them is drawn at their edge, so that nothing is hidden."""

    def __init__(self, width: int, height: int, x: Axis, y: Axis) -> None:
        self.width, self.height, self.x, self.y = width, height + _LINE_HEIGHT * bool(x.label), x, y
        self._right, self._bottom = width - _RIGHT, height - _BOTTOM
        self._key_at = float(_LEFT)
        self._parts = [f'<path d="M{_LEFT} {_TOP}H{self._right}V{self._bottom}H{_LEFT}z" fill="none" stroke="{GREY}"/>']
        for value, text in x.marks((self._right - _LEFT) // 60):
            at = self._pixels(value, y.low)[0]
            self._path(f"M{at} {_TOP}V{self._bottom}", "#e3e6ea", 1)
            self._text(at, self._bottom + 15, text)
        for value, text in y.marks((self._bottom - _TOP) // 26):
            at = self._pixels(x.low, value)[1]
            self._path(f"M{_LEFT} {at}H{self._right}", "#e3e6ea", 1)
            self._text(_LEFT - 5, at + 4, text, "end")
        self._text((_LEFT + self._right) / 2, self.height - 6, x.label)
        self._parts.append(
            f'<text transform="translate(13 {(_TOP + self._bottom) / 2})rotate(-90)" text-anchor="middle">'
            f"{escape(y.label)}</text>"
        )

    def series(self, x: Floats, y: Floats, colour: str, label: str = "", gap: float = math.inf) -> None:
        """For rising x. Each column of pixels shows its least and greatest value. The line breaks at a `gap`."""
        x, y = x[np.isfinite(y)], y[np.isfinite(y)]
        if len(x):
            across, down = self._pixels(x, y)
            broken = np.diff(x, prepend=-np.inf) >= gap
            starts = np.flatnonzero(broken | (np.diff(across, prepend=-1) != 0))
            lows, highs = (each.reduceat(down, starts).tolist() for each in (np.minimum, np.maximum))
            moves = zip(np.where(broken[starts], "M", "L").tolist(), across[starts].tolist(), lows, highs, strict=True)
            self._path("".join([f"{move}{at} {low}V{high}" for move, at, low, high in moves]), colour, 1.3, label)

    def line(
        self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", dashes: str = "", width: float = 1.2
    ) -> None:
        points = zip(*(each.tolist() for each in self._pixels(x, y)), strict=True)
        self._path("M" + "L".join([f"{across} {down}" for across, down in points]), colour, width, label, dashes)

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", size: float = 2) -> None:
        known = np.isfinite(np.asarray(x, float) + np.asarray(y, float))
        across, down = self._pixels(np.asarray(x)[known], np.asarray(y)[known])
        drawn = np.zeros((self.width, self.height), bool)
        drawn[across, down] = True
        if known.any():
            self._path("".join([f"M{at} {row}h0" for at, row in np.argwhere(drawn).tolist()]), colour, size, label)

    def boxes(
        self, x: tuple[ArrayLike, ArrayLike], y: tuple[ArrayLike, ArrayLike], colour: str, label: str = ""
    ) -> None:
        """From the first of each pair to the second, and at least a pixel wide."""
        corners = np.broadcast_arrays(*self._pixels(x[0], y[0]), *self._pixels(x[1], y[1]))
        boxes = np.unique(np.column_stack(corners), axis=0).tolist()
        outline = "".join([f"M{left} {low}H{max(right, left + 1)}V{high}H{left}z" for left, low, right, high in boxes])
        if boxes:
            self._parts.append(f'<path d="{outline}" fill="{colour}"/>')
            self._key(colour, 8, label, "")

    def note(self, x: float, y: float, text: str, colour: str = BLACK, anchor: str = "middle") -> None:
        across, down = self._pixels(x, y)
        self._text(across, down - 3, text, anchor, colour)

    def svg(self, left: int, top: int) -> str:
        return f'<g transform="translate({left} {top})">{"".join(self._parts)}</g>'

    def _pixels(self, x: ArrayLike, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        across, up = (
            np.clip((np.asarray(each, float) - axis.low) / (axis.high - axis.low), 0, 1)
            for each, axis in ((x, self.x), (y, self.y))
        )
        across, down = _LEFT + across * (self._right - _LEFT), self._bottom - up * (self._bottom - _TOP)
        return np.rint(across).astype(int), np.rint(down).astype(int)

    def _path(self, outline: str, colour: str, width: float, label: str = "", dashes: str = "") -> None:
        style = f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes or "none"}"'
        self._parts.append(f'<path d="{outline}" {style}/>')
        self._key(colour, max(width, 2), label, dashes)

    def _key(self, colour: str, width: float, label: str, dashes: str) -> None:
        if label:
            self._path(
                f"M{self._key_at + 3} 11h{16 if dashes else 9}", colour, width if not dashes else 1.2, "", dashes
            )
            self._key_at += 25 if dashes else 20
            self._text(self._key_at, 15, label, "start")
            self._key_at += _CHARACTER_WIDTH * len(label) + 10

    def _text(self, x: ArrayLike, y: ArrayLike, text: str, anchor: str = "middle", colour: str = BLACK) -> None:
        if text:
            self._parts.append(
                f'<text x="{x!s}" y="{y!s}" text-anchor="{anchor}" fill="{colour}">{escape(text)}</text>'
            )


def image(panels: Sequence[Panel], columns: int = 1) -> str:
    """As the `src` of an image, inside which no text can become markup."""
    parts, top = [], 0
    for start in range(0, len(panels), columns):
        row = panels[start : start + columns]
        parts += [each.svg(place * each.width, top) for place, each in enumerate(row)]
        top += max(each.height for each in row)
    style = f'font-family="system-ui,Arial,sans-serif" font-size="12" fill="{BLACK}" '
    style += 'stroke-linecap="round" stroke-linejoin="round"'
    box = f"0 0 {columns * panels[0].width} {top}"
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" {style}>{"".join(parts)}</svg>'
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
