from gbas_ref import accuracy
from gbas_ref.protocols import alert_limits, atmosphere, channels, corrections, error_model, projection, smoothing
from gbas_ref.protocols import ephemeris_bounds as bounds
from gbas_ref.protocols import protection_levels as levels
from tests.faults import Fault, attribute, entry, rewrite

LEVELS = "protection_levels"
K = "B-3.6.5.5.1.3"

FAULTS = [
    Fault("Type 11 smoothed over 100 s", "FAST D", "B-3.6.5.1", entry(smoothing.SMOOTHING_BY_MESSAGE_TYPE_S, 11, 100)),
    Fault(
        "wavelength rounded",
        "GAEC C",
        "B-3.6.5.1",
        rewrite(smoothing.smoothed_pseudo_range_m, "wavelength_m /", "0.1903 /"),
    ),
    Fault(
        "Z-count reset ignored",
        "GAEC C",
        "B-3.6.5.2",
        rewrite(corrections.z_count_age_s, "return (", "return gps_time_s % 1200 - modified_z_count_s or ("),
    ),
    Fault(
        "clock subtracted",
        "GAEC A",
        "B-3.6.5.2",
        rewrite(corrections.corrected_pseudo_range_m, "+ clock_m", "- clock_m"),
    ),
    Fault(
        "low-elevation term of 0.003",
        "GAEC C",
        "B-3.6.5.3.1 B-3.6.5.3.2",
        rewrite(atmosphere.tropospheric_correction_m, "0.002", "0.003"),
    ),
    Fault("troposphere left out", "GAEC C", "B-3.6.5.3.2", rewrite(error_model._rest, "tropo_m**2 + ", ""), LEVELS),
    Fault("ionosphere at 351 km", "GAEC C", "B-3.6.5.4", attribute(atmosphere, "IONOSPHERE_HEIGHT_KM", 351), LEVELS),
    Fault(
        "tau not doubled",
        "GAEC B",
        "B-3.6.5.4",
        rewrite(atmosphere.sigma_iono_m, "2 * ", ""),
        "ionospheric_uncertainty",
    ),
    Fault(
        "GAST D weights with 100 s",
        "GAEC D",
        "B-3.6.5.4",
        attribute(error_model, "SHORT_SMOOTHING_S", 100),
        LEVELS,
    ),
    Fault(
        "H1 ignored",
        "GAEC C",
        "B-3.6.5.5.1 B-3.6.5.5.2",
        rewrite(levels.ProtectionLevel.level_m.fget, "max(self.h0_m, self.h1_m)", "self.h0_m"),
    ),
    Fault(
        "no glide path term",
        "GAEC C",
        "B-3.6.5.5.1.1.1",
        rewrite(projection.Solution.s_vert, "+ self.s_x", "+ 0 * self.s_x"),
    ),
    Fault(
        "GAST D bounded with the 30 s sigma",
        "GAEC D",
        "B-3.6.5.5.1.1.1",
        rewrite(error_model.bounding_variance, "source.sigma_pr_gnd_d_m", "source.sigma_pr_gnd_30_m"),
    ),
    Fault(
        "unweighted solution",
        "GAEC C",
        "B-3.6.5.5.1.1.2",
        rewrite(projection.projection_matrix, " / np.asarray(weighting_variances)", ""),
        "projection_matrix",
    ),
    Fault(
        "multipath slip", "GAEC C", "B-3.6.5.5.1.1.2", rewrite(error_model.sigma_multipath_m, "0.53", "0.54"), LEVELS
    ),
    Fault(
        "inflation for unused receivers",
        "GAEC C",
        "B-3.6.5.5.1.2 B-3.6.5.5.2.2",
        rewrite(levels.receiver_faults, "m_i if b_value is None else m_i - 1", "m_i - 1"),
    ),
    Fault("B term keeps its sign", "GAEC D", "B-3.6.5.5.1.2", rewrite(levels._approach_level, "abs(float", "(float")),
    Fault("K_ffmd slip", "GAEC C", K, entry(levels._APPROACH_K, 3, levels.KMultipliers(5.811, 2.898)), "k_multipliers"),
    Fault(
        "K_md slip, seen in VPL", "GAEC C", K, entry(levels._APPROACH_K, 2, levels.KMultipliers(5.762, 2.934)), LEVELS
    ),
    Fault(
        "K by the smallest count",
        "GAEC D",
        K,
        rewrite(levels._approach_level, "k_multipliers(max(", "k_multipliers(min("),
        LEVELS,
    ),
    Fault("no cross term in d_major", "GAEC C", "B-3.6.5.5.2.1", rewrite(projection.major_axis_m, ", xy))", ", 0))")),
    Fault("K_md_POS slip", "GAEC A", "B-3.6.5.5.2.3", attribute(levels, "K_MD_POSITIONING", 5.33)),
    Fault(
        "lateral breakpoint at 875 m",
        "GAEC C",
        "B-3.6.5.6.1",
        rewrite(alert_limits.lateral_alert_limit_m, "873", "875"),
    ),
    Fault(
        "lateral breakpoint excluded",
        "GAEC D",
        "B-3.6.5.6.1",
        rewrite(alert_limits.lateral_alert_limit_m, "<= 873", "< 873"),
    ),
    Fault("height taken as feet", "GAEC C", "B-3.6.5.6.1", attribute(alert_limits, "METRES_PER_FOOT", 1)),
    Fault(
        "off course ignored", "GAEC D", "B-3.6.5.6.1", rewrite(alert_limits.alert_limits, "if off_course", "if False")
    ),
    Fault(
        "GAST B limits grow",
        "GAEC B",
        "B-3.6.5.6.2",
        rewrite(alert_limits.alert_limits, "ServiceType.A, ServiceType.B", "ServiceType.A,"),
    ),
    Fault("410 channels a selector", "GAEC C", "B-3.6.5.7", attribute(channels, "_CHANNELS_PER_SELECTOR", 410)),
    Fault("coefficient keeps its sign", "GAEC C", "B-3.6.5.8.1", rewrite(bounds._bounds, "abs(float", "(float")),
    Fault("GAST D takes Type 1's P", "GAEC D", "B-3.6.5.8.1", rewrite(bounds._bounds, " if gast_d ", " if False ")),
    Fault(
        "approach multiplier for positioning",
        "GAEC C",
        "B-3.6.5.8.2",
        rewrite(bounds._multipliers, "k_md_e_pos_glonass", "k_md_e_glonass"),
    ),
    Fault(
        "GAD C leaves its floor at 35°",
        "FAST C",
        "B-3.6.7.1.1.1",
        rewrite(accuracy.ground_accuracy_m, "<= _GAD", "< _GAD"),
    ),
    Fault(
        "SBAS divided by M",
        "FAST D",
        "B-3.6.7.1.1.2",
        rewrite(accuracy.ground_accuracy_m, "math.sqrt(reference_receivers)", "reference_receivers"),
    ),
    Fault("AAD slip", "GAEC C", "B-3.6.8.2.1.1", entry(accuracy._AIRBORNE["GLONASS"], "B", (0.106, 0.25, 5.5))),
]
