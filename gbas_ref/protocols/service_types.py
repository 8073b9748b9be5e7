"""The services that a receiver can have active (B-3.6.1.1)."""

from enum import StrEnum


class ServiceType(StrEnum):
    A = "A"
    B = "B"
    C = "C"
    D = "D"
    POSITIONING = "positioning"
