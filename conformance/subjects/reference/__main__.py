"""The reference as an external adapter: `python -m conformance.subjects.reference`."""

from conformance.adapter import serve
from conformance.core.scopes import CLASSES
from conformance.subjects.reference import NAME, RANGING_SOURCES, reference_handlers
from gbas_ref import __version__

serve(reference_handlers(), name=NAME, version=__version__, classes=CLASSES, ranging_sources=RANGING_SOURCES)
