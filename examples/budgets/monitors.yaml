# The ranging source monitors of a fictional station. Every figure is made up: use those of your design.
format: 1
kind: monitors
name: Ranging source monitors of a fictional station
correction_age_s: 2
rate_interval_s: 0.5

faults:
  code-carrier-divergence:
    latency_s: 1
    prior_per_landing: 7.5e-6
    ground_wait_s: 200
    aircraft_wait_s: 200
    monitors:
      - {threshold_m_s: 0.04, sigma_m_s: 0.007, time_constant_s: 25}
  acceleration:
    latency_s: 1
    prior_per_landing: 7.5e-6
    monitors:
      - {threshold_m_s2: 0.15, sigma_m_s2: 0.025, interval_s: 0.5}
  ephemeris:
    latency_s: 1
    prior_per_landing: 7.5e-6
    distance_m: 5000
    independent: yes          # neither would be enough alone
    monitors:
      - {threshold_m: 3600, sigma_m: 900}
      - {threshold_m: 4000, sigma_m: 1000}
