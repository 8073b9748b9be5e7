"""Broadcasts on which the standard leaves room, so that no scenario judges them."""

from dataclasses import replace

import pytest

from gbas_ref.airborne.observations import Epoch
from gbas_ref.airborne.output import Alert
from gbas_ref.protocols.channels import channel_number
from gbas_ref.vdb import messages
from gbas_ref.vdb.blocks import encode_message
from tests.airborne.flights import SKY, Flight


def next_output(flight, heard, states=None, final_stages=False):
    flight.time_s += flight.interval_s
    flight.receiver.receive(flight.time_s, b"".join(map(encode_message, heard)))
    observations = [flight._observation(prn) for prn in SKY]
    observations = [each._replace(states=states(each)) for each in observations] if states else observations
    return flight.receiver.process(Epoch(flight.time_s, observations, final_stages))


def both_ephemerides(observation):
    return [*observation.states, observation.states[0]._replace(iod=200)][: 1 + (observation.ranging_source_id == 9)]


def test_gast_d_waits_for_a_type_1_as_new_as_type_11_where_the_iod_may_have_changed():
    flight = Flight()
    assert 9 in flight.fly().sources
    header = {"gbas_id": "TEST", "modified_z_count_s": (flight.time_s + 0.5) % 1200}
    type_11 = messages.Type11(**header, measurements=tuple(map(flight._block_30, SKY)))
    output = next_output(flight, [type_11], both_ephemerides)
    assert (output.service_type, set(SKY) - set(output.sources)) == ("D", {9})


def test_gast_d_waits_for_a_type_11_as_new_as_the_iod():
    flight = Flight()
    assert 9 in flight.fly().sources
    header = {"gbas_id": "TEST", "modified_z_count_s": (flight.time_s + 0.5) % 1200}
    blocks = tuple(replace(flight._block(prn), iod=200 if prn == 9 else prn) for prn in SKY)
    output = next_output(flight, [messages.Type1(**header, measurements=blocks)], both_ephemerides)
    assert (output.service_type, set(SKY) - set(output.sources)) == ("D", {9})
    type_11 = messages.Type11(**header, measurements=tuple(map(flight._block_30, SKY)))
    output = next_output(flight, [type_11], both_ephemerides)
    assert (output.service_type, set(output.sources)) == ("D", set(SKY))


@pytest.mark.parametrize(("selector", "alerts"), [(5, (Alert.GCID,)), (1, ())], ids=["approach", "positioning"])
def test_a_station_first_heard_in_the_final_stages_serves_no_approach(selector, alerts):
    flight = Flight(channel_number(113.0, selector))
    next_output(flight, [], final_stages=True)
    assert next_output(flight, flight._messages(), final_stages=True).alerts == alerts


def test_halves_with_and_without_b_values_are_no_pair():
    flight = Flight(service_types="A")
    header = {"gbas_id": "TEST", "modified_z_count_s": flight.time_s % 1200}
    blocks = list(map(flight._block, SKY))
    bare = tuple(replace(each, b_values_m=()) for each in blocks[4:])
    heard = [
        flight.type_2,
        messages.Type4(gbas_id="TEST", data_sets=(flight.fas,)),
        messages.Type101(**header, additional_message_flag=1, has_b_values=True, measurements=tuple(blocks[:4])),
        messages.Type101(**header, additional_message_flag=3, has_b_values=False, measurements=bare),
    ]
    assert next_output(flight, heard).alerts == (Alert.MESSAGE_LOSS,)
