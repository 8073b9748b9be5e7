"""Where the shipped records and tests are, in a checkout or in an installed wheel."""

from pathlib import Path

PACKAGE_DIRECTORY = Path(__file__).resolve().parents[1]
CODE_ROOT = PACKAGE_DIRECTORY.parent
SUITE_DIRECTORY = PACKAGE_DIRECTORY / "suite"

_IN_WHEEL = PACKAGE_DIRECTORY / "requirements"
REQUIREMENTS_DIRECTORY = _IN_WHEEL if _IN_WHEEL.is_dir() else CODE_ROOT / "requirements"
SCHEMA_DIRECTORY = REQUIREMENTS_DIRECTORY / "schema"
AMENDMENTS_DIRECTORY = REQUIREMENTS_DIRECTORY / "amendments"
