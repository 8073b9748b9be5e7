"""`python -m conformance.analyses.validation` prints the validation page."""

import runpy

if __name__ == "__main__":
    runpy.run_module("conformance.studies.validation", run_name="__main__")
