"""Words 3 to 10 of subframes 1 to 3, made into an ephemeris that a satellite could send (IS-GPS-200, 20.3.3)."""

SUBFRAME_BYTES = 72

_IOD_OCTETS = (15, 24, 69)
_CLOCK_TIME, _EPHEMERIS_TIME = slice(16, 18), slice(45, 47)
_STEPS_IN_A_WEEK = 37_800
_STEPS_IN_AN_HOUR = 225
_IODS_IN_NORMAL_OPERATION = 240
_FIT_OCTET, _LONGER_FIT = 47, 0b10000000
# By octet: the bits that stay free, and the value of the rest
_FIXED = {
    1: (0b11000001, 0b00010000),  # P code on L2, and a good accuracy
    2: (0, 0),  # healthy, with an IODC below 256
    35: (0b00000111, 0),  # an eccentricity below 0.016
    41: (0, 0xA1),  # the root of the semi-major axis, about 5153.6
    42: (1, 0x0C),
    47: (0b01111111, 0),  # a fit interval of four hours
    56: (1, 0x26),  # an inclination of about 55°
    66: (0, 0xFF),  # a node that drifts westward at about 8e-9 rad/s
    67: (0b00001111, 0xA0),
}


def plausible_subframes(pattern: bytes, iod: int | None = None) -> bytes:
    """The pattern, with one issue of data, one reference time in the week, and a GPS orbit."""
    octets = bytearray(pattern)
    for index, (free, value) in _FIXED.items():
        octets[index] = octets[index] & free | value
    iod = pattern[_IOD_OCTETS[0]] % _IODS_IN_NORMAL_OPERATION if iod is None else iod
    for index in _IOD_OCTETS:
        octets[index] = iod
    if iod >= _IODS_IN_NORMAL_OPERATION:
        octets[_FIT_OCTET] |= _LONGER_FIT
    steps = int.from_bytes(pattern[_CLOCK_TIME]) % _STEPS_IN_A_WEEK // _STEPS_IN_AN_HOUR * _STEPS_IN_AN_HOUR
    octets[_CLOCK_TIME] = octets[_EPHEMERIS_TIME] = steps.to_bytes(2)
    return bytes(octets)
