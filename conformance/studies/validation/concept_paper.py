"""The Navigation Systems Panel's GAST D concept paper (2009)."""

from dataclasses import replace

from conformance.catalogue.loading import load_catalogue
from conformance.core.yaml_file import load_yaml
from conformance.studies.budgets.landing import read_touchdown_budget
from conformance.studies.validation.braff import example_risks
from conformance.studies.validation.figures import EXAMPLES, Figure, Section


def sections() -> list[Section]:
    return [
        Section(
            "The GAST D concept paper (2009), Appendix A: continuity",
            "Calculated by [gast-d-continuity.yaml](../examples/budgets/gast-d-continuity.yaml), for 30 s.",
            _continuity(),
        ),
        Section(
            "The GAST D concept paper (2009), Appendix C: touchdown",
            "Calculated by [landing.yaml](../examples/budgets/landing.yaml). A foot is 0.3048 m here, and 1/3.28 m "
            "in the paper.",
            _touchdown(),
        ),
    ]


def _continuity() -> list[Figure]:
    risk = example_risks("gast-d-continuity.yaml")
    printed = {
        "Failure or false alert": "4e-6",
        "Ranging source monitors": "1.8e-6",
        "Ground subsystem": "5.8e-6",
        "Loss of a ranging source": "3.85e-6",
        "Protection level above the limit": "4.5e-8",
        "Airborne monitors": "3e-7",
        "Airborne subsystem": "4.26e-6",
        "Signal in space": "1.01e-5",
    }
    why = "The sum is 4.255e-6, which rounds either way."
    return [Figure(name, figure, risk[name], why * (name == "Airborne subsystem")) for name, figure in printed.items()]


def _touchdown() -> list[Figure]:
    budget = read_touchdown_budget(load_yaml(EXAMPLES / "budgets/landing.yaml"), load_catalogue())
    landing, faults = budget.landing, budget.faults
    prompt = replace(faults, latent_s=faults.exposure_s)
    errors_m = [step / 100 for step in range(400)]
    closest = max(budget.promised_p_md(each) / landing.limit_case_p_md(each) for each in errors_m)
    knee = 'The paper says "about 3.2 m" of its plot. Its equation C-11 gives our figure.'
    return [
        Figure("σ of the fault-free error (C-3, m)", "1.72", landing.sigma_nse_m),
        Figure("Knee of the limit case (m)", "3.2", landing.knee_m, knee),
        Figure("Table C-1 over the derived limit, at most", "1.0", closest),
        Figure("E_V_safe_max (C-20, m)", "6.44", landing.safe_vertical_error_m),
        Figure("E_R_safe_max (C-23, m)", "1.61", landing.safe_range_error_m),
        Figure("Prior of one fault (C-24)", "7.5e-6", faults.single_prior),
        Figure("One pair of faults, 15 s each (C-26)", "4.3e-12", prompt.pair_prior),
        Figure("Prior of two faults, 15 s each", "1.3e-9", prompt.dual_prior),
        Figure("One pair of faults, one latent for 20 min", "3.5e-10", faults.pair_prior),
        Figure("Prior of two faults, one latent for 20 min", "1.1e-7", faults.dual_prior),
        Figure("Risk from two faults (Figure C-6)", "<1e-9", budget.figures["dual_fault_risk"]),
    ]
