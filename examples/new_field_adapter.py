"""A station's encoder that has taken up examples/new-field-amendment.yaml.

gbas gate --to examples/new-field-amendment.yaml --adapter "python examples/new_field_adapter.py"
"""

from conformance.adapter import Rejected, serve
from gbas_ref.errors import InputError
from gbas_ref.vdb.blocks import encode_message as encode_block
from gbas_ref.vdb.json_form import message_from_json

STEP_M, HIGHEST_M = 2, 60


def encode_message(message):
    if message["message_type"] == 2:
        height_m = message.pop("antenna_height_m", 0)
        if not 0 <= height_m <= HIGHEST_M:
            raise Rejected(f"an antenna height of {height_m} m cannot be coded")
        message["spare_2"] = round(height_m / STEP_M)
    try:
        return {"block_hex": encode_block(message_from_json(message)).hex()}
    except InputError as error:
        raise Rejected(str(error)) from None


serve([encode_message], name="Encoder with the antenna height", version="2.0", classes=["FAST D"])
