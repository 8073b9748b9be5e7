"""Implementations unlike the reference, in ways that the standard allows."""

import numpy as np
import pytest

from conformance.subjects.reference import Reference, reference_handlers
from gbas_ref.protocols import smoothing
from gbas_ref.vdb import codings, structures
from tests.faults import attribute, rewrite
from tests.support import judge, verdicts, with_verdict

REAL = reference_handlers()


def only(**handlers):
    return [Reference(handlers)]


def bare_levels(**params):
    levels = REAL["protection_levels"](**params)
    return {name: float(np.float32(levels[name])) for name in ("vpl_m", "lpl_m")}


def own_sigma_and_dual_solution(sources, **params):
    levels = bare_levels(sources=[source | {"sigma_receiver_m": 0.6} for source in sources], **params)
    d_v_m, d_l_m = (0.4, 0.2) if params["service_type"] == "D" else (0, 0)
    added = {"vpl_m": levels["vpl_m"] + d_v_m, "lpl_m": levels["lpl_m"] + d_l_m}
    return added | {"d_v_m": d_v_m, "d_l_m": d_l_m, "sigma_receiver_m": [0.6] * len(sources)}


@pytest.mark.parametrize("levels", [bare_levels, own_sigma_and_dual_solution])
def test_protection_levels_alone_show_every_term(levels):
    results = judge("--class", "GAEC D", "--clause", "B-3.6.5", given=only(protection_levels=levels))
    terms = {"B-3.6.5.3.2", "B-3.6.5.4", *(f"B-3.6.5.5.1{end}" for end in ("", ".1.1", ".1.2", ".2", ".3"))}
    assert with_verdict(results, "pass", "fail", "error") == with_verdict(results, "pass") == terms


def test_a_dual_solution_term_excuses_nothing_in_gast_c():
    def inflated(**params):
        return {"vpl_m": bare_levels(**params)["vpl_m"] + 0.4, "lpl_m": bare_levels(**params)["lpl_m"], "d_v_m": 0.4}

    results = judge("--class", "GAEC C", "--clause", "B-3.6.5.5.1", given=only(protection_levels=inflated))
    assert verdicts(results)["B-3.6.5.5.1"] == "fail"


@pytest.mark.parametrize(
    ("clause", "change"),
    [
        ("B-3.6.4.4.2", attribute(structures, "_FILLER", b"\x55")),
        ("B-3.6.5.1", rewrite(smoothing.CarrierSmoother.update, "if self._variable_start_up", "if False")),
        (
            "B-3.6.6",
            rewrite(
                codings.Number.encode,
                "number: Any = value",
                "number = value = value if isinstance(self, Integer) else min(max(value, self.low), self.high)",
            ),
        ),
    ],
    ids=["filler starts with a one", "constant start-up", "values held at their limits"],
)
def test_another_conforming_station(clause, change, monkeypatch, reference_results):
    change(monkeypatch)
    assert (
        verdicts(judge("--class", "FAST D", "--clause", clause))[clause]
        == verdicts(reference_results, "FAST D")[clause]
    )


def test_additional_blocks_may_come_in_any_order():
    def reversing(message):
        return REAL["encode_message"](message=message | {"additional_blocks": message["additional_blocks"][::-1]})

    results = judge("--class", "FAST D", "--clause", "B-3.6.4.3.2", given=only(encode_message=reversing))
    assert verdicts(results)["B-3.6.4.3.2"] == "pass"
    assert with_verdict(results, "fail", "error") == set()


def test_a_field_that_is_not_reported_is_neither_passed_nor_failed():
    def terse(block_hex):
        message = REAL["decode_message"](block_hex=block_hex)["message"]
        return {
            "message": {name: value for name, value in message.items() if name not in ("gcid", "additional_blocks")}
        }

    results = judge("--class", "GAEC C", "--clause", "B-3.6.4.3", given=only(decode_message=terse))
    assert verdicts(results)["B-3.6.4.3"] == "partial"
    assert results["classes"]["GAEC C"]["clauses"]["B-3.6.4.3.2"]["gaps"][0]["reasons"] == [
        "the answer does not report gcid"
    ]
