"""Operations on bursts and their stages."""

from conformance.core.protocol import Json
from gbas_ref.vdb import bursts, reed_solomon, scrambler
from gbas_ref.vdb.bit_strings import bits_of_octets


def encode_burst(ssid: str, data_hex: str) -> Json:
    return {"scrambled_bits": bursts.encode_burst(ssid, bytes.fromhex(data_hex)).scrambler_output}


def encode_burst_symbols(ssid: str, data_hex: str) -> Json:
    return {"phases": "".join(map(str, bursts.encode_burst(ssid, bytes.fromhex(data_hex)).phases))}


def decode_burst(scrambled_bits: str) -> Json:
    burst = bursts.decode_burst(scrambled_bits)
    return {"ssid": burst.ssid, "data_hex": burst.application_data.hex()}


def decode_burst_symbols(phases: str) -> Json:
    return decode_burst(bursts.scrambled_bits_of_phases([int(phase) for phase in phases]))


def training_fec(ssid: str, transmission_length: int) -> Json:
    return {"fec_bits": bursts.training_word(ssid, transmission_length)[-5:]}


def application_fec(data_hex: str) -> Json:
    return {"fec_bits": bits_of_octets(reed_solomon.application_fec(bytes.fromhex(data_hex)))}


def scramble(bits: str) -> Json:
    return {"scrambled_bits": scrambler.scramble(bits)}


OPERATIONS = (
    encode_burst,
    encode_burst_symbols,
    decode_burst,
    decode_burst_symbols,
    training_fec,
    application_fec,
    scramble,
)
