"""The reference station on what real receivers do, and on faults too gentle for the scenarios."""

import pytest

from gbas_ref.errors import InputError
from gbas_ref.vdb.messages import Type2, Type101
from tests.ground.site import C_M_S, DELAYS_M, moved, orbit, run, worst_error_m


def withdrawn_at_s(history, source_id):
    return next((time_s for time_s, valid, _ in history if source_id not in valid), None)


def assert_undisturbed(history):
    assert all(len(valid) == len(DELAYS_M) for _, valid, _ in history)
    assert max(worst_error_m(valid) for _, valid, _ in history[len(history) // 3 :]) < 0.7


@pytest.mark.parametrize("interval_s", [0.5, 1, 30])
@pytest.mark.parametrize("carrier_too", [False, True])
def test_a_receiver_clock_jump_disturbs_nothing(interval_s, carrier_too):
    def jump(time_s, receiver, source_id, seen):
        jump_m = 1e-3 * C_M_S * (receiver == 0 and time_s >= 20 * interval_s)
        return moved(seen, jump_m, jump_m * carrier_too)

    history = run(40 * interval_s, jump, interval_s, receivers=2)
    assert_undisturbed(history)
    assert max(abs(each.combined.rrc_m_s) for _, valid, _ in history[15:] for each in valid.values()) < 0.1


def test_one_receiver_sends_type_101_without_b_values():
    history = run(30, interval_s=1, receivers=1, message_types=(101,))
    assert_undisturbed(history)
    messages = {type(each): each for each in history[0][2]}
    assert (messages[Type101].has_b_values, messages[Type2].reference_receivers) == (False, None)
    with pytest.raises(InputError, match="needs Type 101"):
        run(1, receivers=1)


@pytest.mark.parametrize("reported", [True, False])
def test_a_slip_costs_at_most_that_measurement(reported):
    def slip(time_s, receiver, source_id, seen):
        if (receiver, source_id) != (1, 3) or time_s < 10:
            return seen
        return moved(seen, carrier_m=1.9)._replace(slipped=reported and time_s == 10)

    history = run(20, slip)
    assert_undisturbed(history)
    assert (history[-1][1][3].combined.b_values_m[1] is not None) == reported


def test_rising_and_setting_leave_the_rates_alone():
    def sky(time_s, receiver, source_id, seen):
        hidden = (source_id == 4 and time_s > 5 + receiver) or (source_id == 2 and time_s < 10 + receiver)
        return None if hidden else seen

    history = run(20, sky, noise_m=0)
    assert (sorted(history[0][1]), sorted(history[-1][1])) == ([1, 3, 4, 5, 6], [1, 2, 3, 5, 6])
    assert max(worst_error_m(valid) for _, valid, _ in history) < 1e-6
    assert max(abs(each.combined.rrc_m_s) for _, valid, _ in history for each in valid.values()) < 1e-6


@pytest.mark.parametrize(("keeps_old", "changed_s"), [(True, 135), (False, 10)])
def test_an_ephemeris_change_moves_the_correction_and_not_its_rate(keeps_old, changed_s):
    def upload(time_s, receiver, source_id, seen):
        new = [orbit(source_id, time_s, iod=8, clock_m=3)] if source_id == 2 and time_s >= 10 else []
        return seen._replace(orbits=([*seen.orbits] if keeps_old or not new else []) + new)

    history = run(140, upload, interval_s=1, receivers=2, noise_m=0)
    assert next(time_s for time_s, valid, _ in history if valid[2].iod == 8) == changed_s
    assert worst_error_m(history[-1][1]) == pytest.approx(3)
    assert max(abs(valid[2].combined.rrc_m_s) for _, valid, _ in history) < 1e-6


@pytest.mark.parametrize(
    ("fault", "latest_s"),
    [
        (lambda seen, since_s: moved(seen, 0.5, 0.5), 0),
        (lambda seen, since_s: moved(seen, 0.5 * since_s**2, 0.5 * since_s**2), 1),
        (lambda seen, since_s: moved(seen, code_m=0.25 * since_s), 45),
        (lambda seen, since_s: seen._replace(orbits=[*seen.orbits, orbit(3, since_s + 5, iod=9, off_m=2000)]), 0),
    ],
    ids=["step", "acceleration", "divergence", "ephemeris"],
)
def test_a_gentle_fault_withdraws_only_its_source(fault, latest_s):
    def change(time_s, receiver, source_id, seen):
        return fault(seen, time_s - 5) if source_id == 3 and time_s >= 5 else seen

    history = run(8 + latest_s, change, receivers=2, variable_start_up=False, noise_m=0.1)
    assert 5 <= withdrawn_at_s(history, 3) <= 5 + latest_s
    assert sorted(history[-1][1]) == [1, 2, 4, 5, 6]


def test_multipliers_are_zero_for_what_the_station_lacks():
    [type_2] = [each for each in run(0.5, message_types=(1, 11))[0][2] if isinstance(each, Type2)]
    block = type_2.additional_block_1
    assert (block.k_md_e_gps, block.k_md_e_pos_gps, block.k_md_e_glonass, block.k_md_e_pos_glonass) == (5, 0, 0, 0)
    assert type_2.gast_d_parameters.k_md_e_d_glonass == 0


def test_b_values_find_a_receiver_that_was_always_wrong():
    history = run(5, lambda time_s, receiver, source_id, seen: moved(seen, 15 * ((receiver, source_id) == (2, 5))))
    assert_undisturbed(history)
    assert [each is None for each in history[-1][1][5].combined.b_values_m] == [False, False, True, False]
