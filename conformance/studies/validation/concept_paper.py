"""The Navigation Systems Panel's GAST D concept paper (2009)."""

from dataclasses import replace

from conformance.catalogue.loading import load_catalogue
from conformance.core.yaml_file import load_yaml
from conformance.studies.budgets.landing import read_touchdown_budget
from conformance.studies.validation.braff import example_risks
from conformance.studies.validation.figures import EXAMPLES, Figure, Section, arithmetic
from gbas_ref.analysis.landing import upper_tail
from gbas_ref.analysis.missed_detection import GaussianMonitor, PmdLimit, sizes_to_judge, unseen_growth_m, worst_points


def sections() -> list[Section]:
    return [
        Section(
            "The GAST D concept paper (2009), Appendix A: continuity",
            "Calculated by [gast-d-continuity.yaml](../examples/budgets/gast-d-continuity.yaml), for 30 s.",
            arithmetic(*_continuity()),
        ),
        Section(
            "The GAST D concept paper (2009), Appendix C: touchdown",
            "Calculated by [landing.yaml](../examples/budgets/landing.yaml). A foot is 0.3048 m here, and 1/3.28 m "
            "in the paper.",
            _touchdown(),
        ),
        Section(
            "The GAST D concept paper (2009), C.2.3: a monitor's latency",
            "A ramp meets a monitor with σ 0.06 m and a threshold of 0.367 m. Where a row says met or not met, ours "
            "is the largest P_md over the limit of Table B-76A. The paper's plots are lost from our copy, and with "
            "them its three slower ramps, so the rows follow its text and 0.1 m/s is our choice.",
            _latency(),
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
        Figure("Knee of the limit case (m)", "3.2", landing.knee_m, knee),
        Figure("Table C-1 over the derived limit, at most", "1.0", closest),
        Figure("Risk from two faults (Figure C-6)", "<1e-9", budget.figures["dual_fault_risk"]),
        Figure("Nominal condition (B.2.2), with σ_FTE assumed to be 180 ft", "<1e-6", budget.figures["nominal_risk"]),
        *arithmetic(
            Figure("σ of the fault-free error (C-3, m)", "1.72", landing.sigma_nse_m),
            Figure("E_V_safe_max (C-20, m)", "6.44", landing.safe_vertical_error_m),
            Figure("E_R_safe_max (C-23, m)", "1.61", landing.safe_range_error_m),
            Figure("Prior of one fault (C-24)", "7.5e-6", faults.single_prior),
            Figure("One pair of faults, 15 s each (C-26)", "4.3e-12", prompt.pair_prior),
            Figure("Prior of two faults, 15 s each", "1.3e-9", prompt.dual_prior),
            Figure("One pair of faults, one latent for 20 min", "3.5e-10", faults.pair_prior),
            Figure("Prior of two faults, one latent for 20 min", "1.1e-7", faults.dual_prior),
        ),
    ]


def _latency() -> list[Figure]:
    from scipy.optimize import brentq

    parameters = load_catalogue()["B-3.6.7.3.3.2"].parameters
    monitor, limit = GaussianMonitor(0.367, 0.06), PmdLimit(**parameters["p_md_limit"])

    def worst(latency_s: float, ramp_m_s: float) -> float:
        growth_m = unseen_growth_m(ramp_m_s, latency_s, parameters["time_to_detect_s"])
        sizes_m = sizes_to_judge(monitor, limit.free_below_m, limit.floor_from_m + 1, growth_m)
        return worst_points(monitor, limit, sizes_m, growth_m)[0].ratio

    fastest_m_s = brentq(lambda ramp_m_s: worst(2, ramp_m_s) - 1, 0, 1.5)
    approximate = (
        "The first figure is from C-36, an approximation that asks for a P_md of 0.5 at 0.75 m. The table allows "
        "1 there. Ours is where the two curves touch."
    )
    return [
        *arithmetic(
            Figure("Threshold, at 6.11 σ (m)", "0.367", 6.11 * monitor.sigma),
            Figure("False detections at 6.11 σ", "1e-9", 2 * upper_tail(6.11)),
        ),
        Figure("Latency 2 s, ramp 1.5 m/s: not met (Figure C-8)", ">1", worst(2, 1.5)),
        Figure("Latency 2 s: the fastest ramp that is met (m/s)", "0.766", fastest_m_s, approximate),
        Figure("Latency 1.5 s, any ramp: met (Figure C-9)", "<1e0", worst(1.5, 1.5)),
        Figure("Latency 1 s over 1.5 s, at 0.1 m/s: never worse (Figure C-10)", "<1e0", worst(1, 0.1) / worst(1.5, 0)),
        Figure("Latency 1 s, 1.5 m/s over 0.1 m/s: steeper is better", "<1e0", worst(1, 1.5) / worst(1, 0.1)),
    ]
