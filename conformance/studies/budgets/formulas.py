"""Arithmetic and durations as a budget file writes them. Nothing in a formula is ever run as code."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from gbas_ref.analysis.landing import upper_tail
from gbas_ref.errors import InputError

MAX_FORMULA_LENGTH = 300
DURATION_RANGE_S = (1e-3, 1e15)

_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {"sqrt": math.sqrt, "exp": math.exp, "q": upper_tail}
_UNITS_S = {"s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600}
_UNITS_S |= {"d": 86_400, "day": 86_400, "yr": 31_557_600, "year": 31_557_600}
_DURATION = re.compile(r"((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?)?\s*([a-z]+)", re.ASCII)


def evaluate(formula: str | float, inputs: Mapping[str, float]) -> float:
    text = " ".join(str(formula).replace("^", "**").replace("×", "*").replace("−", "-").split())
    if len(text) > MAX_FORMULA_LENGTH:
        raise InputError(f"a formula may have at most {MAX_FORMULA_LENGTH} characters")
    try:
        value = _value(ast.parse(text, mode="eval").body, inputs)
    except InputError:
        raise
    except (SyntaxError, RecursionError, MemoryError):
        raise InputError(f"{text!r} is not a number or a formula") from None
    except (ArithmeticError, ValueError) as error:
        raise InputError(f"{text!r} cannot be worked out: {error}") from None
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large")
    return value


def seconds(duration: str) -> float:
    match = _DURATION.fullmatch(duration.strip().lower()[:100])
    unit_s = match and (_UNITS_S.get(match[2]) or (len(match[2]) > 2 and _UNITS_S.get(match[2].removesuffix("s"))))
    if not match or not unit_s or not DURATION_RANGE_S[0] <= float(match[1] or 1) * unit_s <= DURATION_RANGE_S[1]:
        raise InputError(f"{duration[:60]!r} is not a length of time, such as 15 s, 20 min, 1 h or 2 years")
    return float(match[1] or 1) * unit_s


def duration_text(duration_s: float) -> str:
    return f"{duration_s / 3600:g} h" if duration_s >= 3600 else f"{duration_s:g} s"


def _value(node: Any, inputs: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            return float(number)
        case ast.Name(id=name) if name in inputs:
            return inputs[name]
        case ast.Name(id=name):
            raise InputError(f"no input named {name} comes before this; there are {', '.join(inputs) or 'none'}")
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left, inputs), _value(right, inputs))
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(operand, inputs))
        case ast.Call(ast.Name(id=name), [argument], []) if name.lower() in _FUNCTIONS:
            return _FUNCTIONS[name.lower()](_value(argument, inputs))
    raise InputError("a formula has only numbers (with a decimal point), inputs, + - * / ^, brackets, sqrt, exp and Q")
