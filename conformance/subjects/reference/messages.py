"""Operations on message blocks and their CRCs."""

from conformance.core.protocol import Json
from gbas_ref.vdb import blocks, crc
from gbas_ref.vdb.json_form import message_from_json, message_to_json


def encode_message(message: Json) -> Json:
    return {"block_hex": blocks.encode_message(message_from_json(message)).hex()}


def decode_message(block_hex: str) -> Json:
    return {"message": message_to_json(blocks.decode_message(bytes.fromhex(block_hex)))}


def message_crc(data_hex: str) -> Json:
    return {"crc_hex": crc.message_crc(bytes.fromhex(data_hex)).hex()}


def fas_crc(data_hex: str) -> Json:
    return {"crc_hex": crc.fas_crc(bytes.fromhex(data_hex)).hex()}


def gps_ephemeris_crc(subframes_hex: str) -> Json:
    return {"ephemeris_crc": crc.gps_ephemeris_crc(bytes.fromhex(subframes_hex))}


OPERATIONS = (encode_message, decode_message, message_crc, fas_crc, gps_ephemeris_crc)
