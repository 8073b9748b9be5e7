# For `gbas evaluate --settings`. Every key is optional. These are the defaults, and each is an assumption.
format: 1
station:
  accuracy_designator: A  # broadcast where the data names no GAD
  sigma_inflation: 1
  sigma_vert_iono_gradient_m_per_m: 4.0e-6
  refractivity_index: 319
  refractivity_uncertainty: 15
  scale_height_m: 7600
  max_use_distance_km: 50  # or null
  k_md_e: 5
  decorrelation_m_per_m: 0.00018
  thresholds:
    code_step_m: 10
    divergence_m_s: 0.1
    divergence_time_constant_s: 30
    ephemeris_difference_m: 1000
    correction_m: 125
    b_value_m: 2
    quarantine_s: 60
receiver:
  # sigma_receiver_sbas_m has no default, since the project lacks B-3.5.8.2.1. Without it no SBAS satellite is used.
  sigma_receiver_scale: 1  # raise it for a receiver that is noisier than its AAD
  wild_range_m: 10  # null leaves no corrected range out, as an aircraft need not
  add_dual_solution_terms: true  # D_V and D_L in the GAST D bounds
  start_up:
    inflation: 3
    young_s: 200
    settled_m: 0.5
    enough_sources: 6
    acquisition_sigma_m: 15
    acquisition_error_s: 20
  monitors:  # for GAST D
    divergence_time_constant_s: 100
    divergence_threshold_m_s: 0.0125
    dsigma_threshold_m: 2
    exclusion_s: 1200
    reference_receiver_threshold_m: 4
    max_s_vert: 4
    max_s_vert_pair: 6
    max_s_lat: 4
