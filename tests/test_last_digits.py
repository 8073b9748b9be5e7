"""A slip in the last digit of any number in the standard's numeric tables is caught."""

import copy
from decimal import Decimal

import pytest

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.records import Record
from conformance.core.yaml_file import Document, as_written
from conformance.running.run import Run
from conformance.subjects.reference import Reference
from conformance.suite.b_3_6_5_protocols import test_b_3_6_5_5_multipliers as multipliers
from conformance.suite.b_3_6_5_protocols import test_b_3_6_5_6_alert_limits as alert_limits
from conformance.suite.b_3_6_7_ground_subsystem import test_b_3_6_7_1_1_accuracy_curves as curves
from conformance.suite.builders.listed_cases import listed_cases
from conformance.suite.builders.vectors import verify

TABLES = [
    ("B-3.6.5.5.1.3", ["k_ffmd", "k_md"], multipliers.table_rows),
    ("B-3.6.5.5.1.3", ["k_ffmd", "k_md"], multipliers.levels_that_magnify_k),
    ("B-3.6.5.5.1.1.2", ["multipath"], listed_cases),
    ("B-3.6.5.5.2.3", ["k_ffmd_pos", "k_md_pos"], listed_cases),
    ("B-3.6.5.4", ["ionosphere_height_km", "tau_s", "gast_d_weighting_tau_s"], listed_cases),
    ("B-3.6.5.6.1", ["lateral", "vertical"], alert_limits.table_points),
    ("B-3.6.7.1.1.1", ["curves"], curves.ground_curves),
    ("B-3.6.7.1.1.2", ["one_receiver_rms_m"], curves.sbas_curves),
    ("B-3.6.8.2.1.1", ["curves"], curves.airborne_curves),
]


def numbers(value, path):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(item, (*path, key))
    elif value and (path[-1], value) != ("up_to_deg", 90):
        yield path, value


def slips():
    for clause, names, builder in TABLES:
        for name in names:
            for path, value in numbers(load_catalogue()[clause].parameters[name], (name,)):
                written = Decimal(as_written(value))
                slipped = float(written + Decimal(1).scaleb(written.as_tuple().exponent))
                yield pytest.param(clause, path, slipped, builder, id=f"{builder.__name__}-{'.'.join(map(str, path))}")


@pytest.fixture(scope="module")
def reference():
    return Reference()


@pytest.mark.parametrize(("clause", "path", "slipped", "builder"), list(slips()))
def test_the_reference_fails_a_record_with_a_slip(clause, path, slipped, builder, catalogue, reference):
    data = copy.deepcopy(catalogue[clause].document.data)
    table = data["parameters"]
    for key in path[:-1]:
        table = table[key]
    table[path[-1]] = slipped
    record = Record(Document(data, catalogue[clause].document.file))
    run = Run(Catalogue("slipped", [*catalogue, record], catalogue.samples), [], [reference])
    assert any(verify(vector, run).outcome == "fail" for vector in builder(record, run))
