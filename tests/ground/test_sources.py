"""The reference station with GLONASS and SBAS (B-3.6.4.2.3, B-3.6.4.2.4, B-3.6.4.3.1, B-3.6.7.2.2.2)."""

import binascii

import pytest

from gbas_ref.errors import InputError
from gbas_ref.vdb.crc import glonass_ephemeris_crc
from tests.ground.real_site import SKY_DEG, broadcast, valid
from tests.ground.site import C_M_S, moved

GLONASS = {38: (10, 30), 45: (120, 55), 61: (270, 35)}
SKY = SKY_DEG | GLONASS | {126: (180, 30)}
STRINGS = bytes(range(7, 7 + 44 * 5, 5))
# Made up. It is not Table B-65.
MASK = bytes.fromhex("00 1F FF 0F FF FF F0 FF FF FF 00") * 4


def with_bits(time_s, receiver, source_id, seen):
    bits = STRINGS if source_id in GLONASS else bytes(range(72))
    return seen._replace(orbits=[seen.orbits[0]._replace(subframes=bits)])


def type_1s(duration_s, change=with_bits, sky_deg=SKY, **settings):
    chosen = {"corrects_glonass": True, "carrier_monitors": None} | settings
    return [messages[1] for _, messages in broadcast(duration_s, change=change, sky_deg=sky_deg, **chosen)]


def block(message, source_id):
    return next(each for each in message.measurements if each.ranging_source_id == source_id)


def test_the_glonass_crc_is_the_remainder_of_the_340_masked_bits():
    masked = f"{int.from_bytes(STRINGS) & int.from_bytes(MASK):0352b}"
    bits = "".join(masked[at + 3 : at + 88] for at in range(0, 352, 88))
    r = f"{binascii.crc_hqx(int(bits, 2).to_bytes(43), 0):016b}"
    assert glonass_ephemeris_crc(STRINGS, MASK) == int((r[8:] + r[:8])[::-1], 2)
    with pytest.raises(InputError, match="mask has 44 bytes, not 43"):
        glonass_ephemeris_crc(STRINGS, MASK[1:])


@pytest.mark.parametrize("mask", [None, MASK])
def test_each_kind_of_source_has_its_own_low_frequency_data(mask):
    led = {each.measurements[0].ranging_source_id: each for each in type_1s(6, glonass_ephemeris_mask=mask)}
    assert led[45].ephemeris_crc == (glonass_ephemeris_crc(STRINGS, mask) if mask else 0)
    assert (led[45].measurements[0].iod, led[45].ephemeris_decorrelation_m_per_m) == (7, pytest.approx(0.00018))
    assert (led[126].measurements[0].iod, led[126].ephemeris_crc, led[126].ephemeris_decorrelation_m_per_m) == (
        255,
        0,
        0,
    )
    assert led[2].ephemeris_crc != 0


@pytest.mark.parametrize(("gps", "glonass"), [(True, False), (False, True), (True, True)])
def test_only_defined_ids_are_sent_and_only_with_their_multipliers(gps, glonass):
    sky_deg = SKY | dict.fromkeys((0, 37, 62, 119, 139, 255), (45, 45))
    [(_, messages)] = broadcast(0.5, sky_deg=sky_deg, corrects_gps=gps, corrects_glonass=glonass)
    listed = {each.ranging_source_id for each in messages[1].measurements}
    assert listed == {126, *(SKY_DEG if gps else ()), *(GLONASS if glonass else ())}
    first, third = messages[2].additional_block_1, messages[2].gast_d_parameters
    multipliers = (first.k_md_e_gps, third.k_md_e_d_gps, first.k_md_e_glonass, third.k_md_e_d_glonass)
    assert list(map(bool, multipliers)) == [gps, gps, glonass, glonass]


def test_glonass_time_stays_in_the_corrections_and_the_receivers_delays_do_not():
    delays_m = (0, 9, -14, 30)

    def delayed(time_s, receiver, source_id, seen):
        return moved(seen, (150 + delays_m[receiver]) * (source_id in GLONASS))

    plain, offset = type_1s(3)[-1], type_1s(3, delayed, glonass_delays_m=delays_m)[-1]
    assert valid(offset) == set(SKY)
    apart_m = [block(each, 2).prc_m - block(each, 45).prc_m for each in (plain, offset)]
    assert apart_m[1] - apart_m[0] == pytest.approx(150, abs=0.02)
    assert block(offset, 45).b_values_m == pytest.approx(block(plain, 45).b_values_m, abs=0.051)


def test_a_new_sbas_ephemeris_is_used_at_once_and_a_glonass_one_waits():
    def renewed(time_s, receiver, source_id, seen):
        new = seen.orbits[0]._replace(iod=8, clock_offset_s=20 / C_M_S)
        return seen._replace(orbits=[*seen.orbits, new]) if source_id in (45, 126) and time_s >= 2 else seen

    messages = type_1s(5, renewed, change_over_s=2)
    assert all(valid(each) == set(SKY) for each in messages)
    assert [block(each, 45).iod for each in messages] == [7] * 8 + [8] * 2
    apart_m = [block(each, 2).prc_m - block(each, 126).prc_m for each in messages]
    assert apart_m[4] - apart_m[3] == pytest.approx(20, abs=0.5)
    assert abs(block(messages[4], 126).rrc_m_s) < 0.5
    assert [each.measurements[0].ranging_source_id for each in messages[4:7]].count(126) <= 1
