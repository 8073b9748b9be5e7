"""The faulty broadcasts, which tests/recordings/test_limits.py runs."""

from conformance.core.discovery import modules_of

STEPS = [step for module in modules_of("tests.recordings.steps") for step in getattr(module, "STEPS", ())]

FAILED_ELSEWHERE = {part.partition("/")[0] for step in STEPS for part in step.parts.split()}
