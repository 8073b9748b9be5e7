import anycrc

from conformance.subjects.reference import messages as operations
from gbas_ref.vdb import blocks, codings, crc, structures, tables
from gbas_ref.vdb.codings import Special
from tests.faults import Fault, attribute, entry, rewrite

CRC_CLAUSES = "B-3.6.3.4.2 B-3.6.3.4.2.1 B-3.6.3.4.2.2 B-3.6.3.4.2.3 B-3.6.3.4.2.4 B-3.6.3.4.2.5"


def coding(rows, name):
    return next(row.coding for row in rows if getattr(row, "name", None) == name and hasattr(row, "coding"))


def swapped(table, first, second):
    names = [getattr(row, "name", None) for row in table.rows]
    rows = list(table.rows)
    i, j = names.index(first), names.index(second)
    rows[i], rows[j] = rows[j], rows[i]
    return attribute(table, "rows", tuple(rows))


def other_crc(**changes):
    settings = {"width": 32, "poly": 0x814141AB, "init": 0, "refin": True, "refout": True, "xorout": 0}
    return attribute(crc, "_CRC32", anycrc.CRC(**settings | changes))


def last_measurement_block_lost(monkeypatch):
    as_json = operations.message_to_json

    def shortened(message):
        fields = as_json(message)
        return fields | {"measurements": fields["measurements"][:-1]} if "measurements" in fields else fields

    monkeypatch.setattr(operations, "message_to_json", shortened)


def both(name, clauses, apply):
    return [
        Fault(f"{name}, on the ground", "FAST D", clauses, apply),
        Fault(f"{name}, in the air", "GAEC D", clauses, apply),
    ]


FAULTS = [
    Fault(
        "last measurement block lost", "GAEC D", "B-3.6.4.2.1 B-3.6.4.10.1 B-3.6.4.11.1", last_measurement_block_lost
    ),
    Fault("PRC read as unsigned", "GAEC C", "B-3.6.3.4 B-3.6.6", attribute(tables._PRC.coding, "signed", False)),
    Fault(
        "one's complement",
        "FAST C",
        "B-3.6.3.4 B-3.6.6",
        rewrite(codings.Number.encode, "% (1 << self.bits)", "% ((1 << self.bits) - 1)"),
    ),
    Fault(
        "an overflow wraps",
        "FAST C",
        "B-3.6.6",
        rewrite(codings.Number.encode, "if not self.low - slack", "if False and not self.low - slack"),
    ),
    Fault(
        "short identifiers padded on the left",
        "FAST C",
        "B-3.6.3.4.1 B-3.6.4.5.1",
        rewrite(codings.Identifier.encode, "ljust", "rjust"),
    ),
    Fault(
        "identifiers read backwards",
        "GAEC C",
        "B-3.6.3.4.1 B-3.6.4.5.1",
        rewrite(codings.Identifier.decode, "(3, 2, 1, 0)", "(0, 1, 2, 3)"),
    ),
    Fault(
        "length without the CRC",
        "FAST B",
        "B-3.6.3.4.1",
        rewrite(blocks.encode_message, "bytes([length])", "bytes([length - 4])"),
    ),
    Fault(
        "Type 11 sent as Type 9",
        "FAST D",
        "B-3.6.4.1",
        rewrite(
            blocks.encode_message,
            "covered = header +",
            "covered = header[:4] + header[4:].replace(b'\\x0b', b'\\x09') +",
        ),
    ),
    Fault("another generator", "FAST C", CRC_CLAUSES, other_crc(poly=0x04C11DB7), "message_crc"),
    Fault("CRC started from all ones", "FAST C", CRC_CLAUSES, other_crc(init=0xFFFFFFFF), "encode_message"),
    Fault("CRC sent r32 first", "FAST C", "B-3.6.3.4.2.5", other_crc(refout=False)),
    Fault("CRC never checked", "GAEC C", CRC_CLAUSES, attribute(blocks, "has_valid_crc", lambda block: True)),
    *both(
        "low-frequency fields swapped",
        "B-3.6.4.2.3",
        swapped(tables._TYPE_1, "ephemeris_crc", "source_availability_duration_s"),
    ),
    Fault(
        "ephemeris CRC sent r1 first",
        "GAEC A",
        "B-3.6.4.2.3 B-3.6.4.10.3",
        rewrite(crc._ephemeris_crc_field, '"big"', '"little"'),
    ),
    Fault(
        "ephemeris mask keeps the last two bits",
        "FAST C",
        "B-3.6.4.2.3",
        attribute(crc, "_GPS_EPHEMERIS_MASK", crc._GPS_EPHEMERIS_MASK[:-1] + b"\xff"),
    ),
    *both(
        "invalid sigma coded as 254",
        "B-3.6.4.2.4 B-3.6.4.11.4 B-3.6.6",
        attribute(tables._SIGMA_PR_GND, "special", Special(0xFE, "")),
    ),
    *both(
        "unused B value coded as zero",
        "B-3.6.4.2.4",
        attribute(coding(tables._MEASUREMENT_1.rows, "b_values_m"), "special", Special(0, "")),
    ),
    *both(
        "refractivity offset of 397",
        "B-3.6.4.3 B-3.6.6",
        attribute(coding(tables._TYPE_2.rows, "refractivity_index"), "offset", 397),
    ),
    *both(
        "GPS multipliers swapped", "B-3.6.4.3.1", swapped(tables._ADDITIONAL_BLOCK_1, "k_md_e_pos_gps", "k_md_e_gps")
    ),
    Fault(
        "block length without itself",
        "FAST D",
        "B-3.6.4.3.2 B-3.6.4.5",
        rewrite(structures._write_counted, "len(octets) + 1", "len(octets)"),
    ),
    Fault(
        "block 3 taken for block 4",
        "GAEC D",
        "B-3.6.4.3.2",
        entry(tables.ADDITIONAL_BLOCKS, 3, tables.ADDITIONAL_BLOCKS[4]),
    ),
    *both(
        "station offsets swapped",
        "B-3.6.4.3.2.1",
        swapped(tables._BROADCAST_STATION, "delta_latitude_deg", "delta_longitude_deg"),
    ),
    *both(
        "GAST D multipliers swapped",
        "B-3.6.4.3.2.2",
        swapped(tables.ADDITIONAL_BLOCKS[3], "k_md_e_d_gps", "k_md_e_d_glonass"),
    ),
    *both("slot A as the top bit", "B-3.6.4.3.2.3", attribute(codings, "SLOT_LETTERS", "HGFEDCBA")),
    Fault("filler of zeros", "FAST D", "B-3.6.4.4.2", attribute(structures, "_FILLER", b"\0")),
    Fault("one FASVAL scale", "GAEC B", "B-3.6.4.5 B-3.6.6", attribute(tables, "_FASVAL_APD_0", tables._FASVAL)),
    *both(
        "LTP height without its offset",
        "B-3.6.4.5.1",
        attribute(coding(tables._FAS_BLOCK.rows, "ltp_height_m"), "offset", 0),
    ),
    Fault(
        "FAS CRC skips the first octet",
        "GAEC C",
        "B-3.6.4.5.1",
        rewrite(crc.fas_crc, "(fas_data)", "(fas_data[1:])"),
        "fas_crc",
    ),
    Fault("sense after the duration", "FAST C", "B-3.6.4.6", swapped(tables._IMPACTED_SOURCE, "sense", "duration_s")),
    Fault(
        "Type 101 fields swapped",
        "FAST A",
        "B-3.6.4.10.3",
        swapped(tables._TYPE_101, "ephemeris_crc", "source_availability_duration_s"),
    ),
    Fault(
        "Type 101 sigma on Type 1's scale",
        "GAEC A",
        "B-3.6.4.10.4",
        attribute(coding(tables._MEASUREMENTS_101[True].rows, "sigma_pr_gnd_m"), "_denominator", 50),
    ),
    *both(
        "Type 11 fields swapped",
        "B-3.6.4.11.3",
        swapped(tables._TYPE_11, "measurement_type", "ephemeris_decorrelation_m_per_m"),
    ),
    *both(
        "Type 11 sigmas swapped",
        "B-3.6.4.11.4",
        swapped(tables._MEASUREMENT_11, "sigma_pr_gnd_d_m", "sigma_pr_gnd_30_m"),
    ),
]
