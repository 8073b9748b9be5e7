"""Units. Only exact conversions are made, so a risk per hour never stands for one per approach."""

from fractions import Fraction

_FAMILIES = (
    {"mm": "0.001", "cm": "0.01", "m": "1", "km": "1000", "ft": "0.3048", "NM": "1852"},
    {"ns": "1e-9", "us": "1e-6", "ms": "0.001", "s": "1", "min": "60", "h": "3600"},
    {"Hz": "1", "kHz": "1e3", "MHz": "1e6"},
    {"fraction": "1", "probability": "1", "%": "0.01", "ppm": "1e-6"},
)
_SPELLINGS = {"μs": "us", "percent": "%", "perh": "perhour"}
_RISK = "per"


def converted(value: float, unit: str, wanted: str) -> float | None:
    """None where no exact conversion leads from `unit` to `wanted`."""
    sizes = {_plain(name): Fraction(size) for name, size in _family(wanted).items()}
    if _plain(unit) not in sizes:
        return None
    return float(Fraction(str(value)) * sizes[_plain(unit)] / sizes[_plain(wanted)])


def units_like(unit: str) -> str:
    """Those that convert to it, for a message."""
    return " or ".join(map(repr, _family(unit)))


def are_of_one_kind(first: str, second: str) -> bool:
    """Risks are of one kind whatever their exposure, although they do not convert."""
    return converted(1, first, second) is not None or all(_plain(each).startswith(_RISK) for each in (first, second))


def _family(unit: str) -> dict[str, str]:
    return next((each for each in _FAMILIES if _plain(unit) in map(_plain, each)), {unit: "1"})


def _plain(unit: str) -> str:
    if unit.strip() in ("nm", "Mm", "Ms", "mHz"):
        # Their case alone tells these from a unit that is millions of times larger or smaller.
        return unit.strip() + "?"
    plain = "".join(unit.casefold().replace("/", "per").split())
    return _SPELLINGS.get(plain, plain)
