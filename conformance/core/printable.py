"""Text made safe to show."""

import re

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Control characters spelled out, so that a subject's text can steer no terminal and break no XML."""
    return _UNPRINTABLE.sub(lambda match: ascii(match.group())[1:-1], text)
