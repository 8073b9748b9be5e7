# From the standard's threat space to E_IG, for a fictional airport with one distant runway.
# The monitors and the speed profiles are invented: describe your own.
format: 1
kind: ionosphere
name: Ionosphere at a fictional airport
fineness: 1                    # the coarsest search, to be quick; leave it out for real work

# threat_space is left out, so it is that of D 7.5.6.1.7. A region gives its own like this:
# threat_space:
#   speed_classes: [{up_to_m_s: 250, steepest_mm_km: 850}]
#   narrowest_km: 20
prior_per_landing: 1

monitors:
  gradient: {threshold_mm_km: 120, sigma_mm_km: 20, latency_s: 1.5, hold_s: 120, baseline_m: 200, all_directions: true}
  ground_divergence: {threshold_m_s: 0.04, sigma_m_s: 0.007, latency_s: 1.5, hold_s: 120, time_constant_s: 25}
  airborne_divergence: {threshold_m_s: 0.0125, sigma_m_s: 0.002, latency_s: 0.5, hold_s: 1200, time_constant_s: 100}
  dual_solution: {threshold_m: 1.0, sigma_m: 0.15, latency_s: 0.5, hold_s: 1200}

aircraft:
  speed_profiles:
    - name: steady
      points:
        - {before_threshold_s: 180, speed_m_s: 82.3}
        - {before_threshold_s: 0, speed_m_s: 82.3}
    - name: slowing
      points:
        - {before_threshold_s: 180, speed_m_s: 150}
        - {before_threshold_s: 50, speed_m_s: 82.3}
        - {before_threshold_s: 0, speed_m_s: 82.3}

study:                         # an availability study, or the name of its file
  name: Fictional airport with a distant runway
  site: {latitude_deg: 4.70, longitude_deg: -74.14, height_m: 2550}
  station:
    accuracy_designator: C
    reference_receivers: 4
    sigma_vert_iono_gradient_m_per_m: 6e-6
    sigma_vert_iono_gradient_d_m_per_m: 6e-6
    refractivity_uncertainty: 34
    scale_height_m: 7600
    ephemeris_decorrelation_m_per_m: 1.5e-4
    ephemeris_decorrelation_d_m_per_m: 1.5e-4
    k_md_e_gps: 5.0
    k_md_e_d_gps: 5.6
    mean_time_between_outages_h: 26000
    mean_time_to_restore_h: 4
  runways:
    - {name: "13", heading_deg: 127, distance_m: 2000}
    - {name: "02", heading_deg: 20, distance_m: 4500}
