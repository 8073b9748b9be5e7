"""Fields packed least significant bit first (B-3.6.3.4)."""

from gbas_ref.errors import InputError

_MIRRORED = bytes(int(f"{octet:08b}"[::-1], 2) for octet in range(256))


def mirror_octets(octets: bytes) -> bytes:
    """Convert between the two notations: first transmitted bit as each octet's LSB, or as its MSB."""
    return octets.translate(_MIRRORED)


class BitReader:
    def __init__(self, octets: bytes) -> None:
        self._unread = int.from_bytes(octets, "little")
        self.bits_left = 8 * len(octets)

    def read(self, bits: int) -> int:
        if bits > self.bits_left:
            raise InputError(f"the data ends {bits - self.bits_left} bits too soon")
        code = self._unread & ((1 << bits) - 1)
        self._unread >>= bits
        self.bits_left -= bits
        return code

    def read_octets(self, count: int) -> bytes:
        return self.read(8 * count).to_bytes(count, "little")

    def read_rest(self) -> bytes:
        return self.read_octets(self.bits_left // 8)


class BitWriter:
    def __init__(self) -> None:
        self._written = 0
        self._bits = 0

    def write(self, code: int, bits: int) -> None:
        self._written |= code << self._bits
        self._bits += bits

    def write_octets(self, octets: bytes) -> None:
        self.write(int.from_bytes(octets, "little"), 8 * len(octets))

    def octets(self) -> bytes:
        return self._written.to_bytes(self._bits // 8, "little")
