"""A broadcast that is damaged or incomplete gets verdicts, and never breaks the suite."""

import json
from functools import cache

import pytest

from conformance.subjects.reference import Reference, ground
from gbas_ref.vdb.blocks import split_blocks
from tests.support import judge, verdicts

CORRECTIONS, ALERT = "B-3.6.7.2.2.3", "B-3.6.7.1.2.1.2.1.1"


@cache
def true_bursts(request):
    return ground.ground_station(**json.loads(request))["bursts"]


def without(message_type):
    def kept(data_hex):
        return b"".join(each for each in split_blocks(bytes.fromhex(data_hex)) if each[4] != message_type).hex()

    return lambda bursts: [each | {"data_hex": kept(each["data_hex"])} for each in bursts]


@pytest.mark.parametrize(
    ("alter", "corrections", "alert"),
    [
        (lambda bursts: [each | {"data_hex": each["data_hex"][6:40]} for each in bursts], "not-tested", "not-tested"),
        (without(1), "not-tested", "not-tested"),
        (lambda bursts: without(2)(bursts[::-1] + bursts), "pass", "pass"),
        (lambda bursts: bursts[:2], "pass", "not-tested"),
    ],
    ids=["garbled", "no-type-1", "unsorted-twice-and-no-type-2", "one-frame"],
)
def test_odd_broadcast(alter, corrections, alert):
    def station(**request):
        return {"bursts": alter(true_bursts(json.dumps(request)))}

    found = verdicts(
        judge(
            "--class=FAST D", "--clause=B-3.6.7", "--clause=B-3.6.4.2", given=[Reference({"ground_station": station})]
        )
    )
    assert (found[CORRECTIONS], found[ALERT]) == (corrections, alert)
    assert (found["B-3.6.7.1.3.1"] == "fail") == ((corrections, alert) == ("pass", "not-tested"))
