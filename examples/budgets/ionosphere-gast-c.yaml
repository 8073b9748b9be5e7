# What a fictional FAST C station must broadcast if it assumes that a wedge is always there (D 7.5.6.1.2).
# The monitor and the tolerable error are invented.
format: 1
kind: ionosphere
name: Inflation at a fictional FAST C station
fineness: 1                    # the coarsest search, to be quick; leave it out for real work

monitors:
  gradient: none
  ground_divergence: {threshold_m_s: 0.04, sigma_m_s: 0.007, latency_s: 3, hold_s: 120, time_constant_s: 25}

gast_c:
  tolerable_error_m: 40
  most_satellites_lost: 2      # to be quick; without it, any four satellites may be in use

study:
  service: C
  site: {latitude_deg: 45, longitude_deg: 10}
  station:
    accuracy_designator: C
    reference_receivers: 4
    sigma_vert_iono_gradient_m_per_m: 4e-6
    refractivity_uncertainty: 34
    scale_height_m: 7600
    ephemeris_decorrelation_m_per_m: 1.5e-4
    k_md_e_gps: 5.0
  runways:
    - {name: "27", heading_deg: 270, distance_m: 2500}
