import pytest

from conformance.core.fault_texts import is_no_worse

KNOWN = "FASVAL is 10.5 m for runway 36, should be at most 10 m"


@pytest.mark.parametrize(
    ("fault", "known", "excused"),
    [
        (KNOWN, KNOWN, True),
        (KNOWN.replace("10.5", "10.1"), KNOWN, True),
        (KNOWN.replace("10.5", "25"), KNOWN, False),
        (KNOWN.replace("36", "18"), KNOWN, False),
        (KNOWN.replace("VAL", "LAL"), KNOWN, False),
        ("VAL is 23.2 m, should be 23.34 ± 0.001 m", "VAL is 23.1 m, should be 23.34 ± 0.001 m", True),
        ("VAL is 23.5 m, should be 23.34 ± 0.001 m", "VAL is 23.1 m, should be 23.34 ± 0.001 m", False),
        ("the count is 16, should be at least 18", "the count is 14, should be at least 18", True),
        ("source 12 is late by 2 s", "source 12 is late by 3 s", False),
        ("iod is coded as 0x12, should be 0x11", "iod is coded as 0x13, should be 0x11", False),
    ],
)
def test_only_the_known_fault_or_less_of_it_is_excused(fault, known, excused):
    assert is_no_worse(fault, known) == excused
