- id: B-3.6.5.1
  title: Carrier smoothing
  statement: >-
    Corrections apply to carrier-smoothed code ranges to which no broadcast troposphere or ionosphere model has
    been applied. Each smoothed range is α times the raw range, plus 1 − α times the last smoothed range moved
    on by the change in carrier phase. α is the sample interval over the time constant: 100 s for Types 1 and
    101 and for SBAS, 30 s for Type 11. Raw ranges come from a carrier-driven code loop, of first order or
    higher, with a one-sided noise bandwidth of 0.125 Hz or more.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, inspection]
  interpretation: >-
    The ground is bound to this filter by B-3.6.7.2.2.3. How the filter starts is left to B-3.6.8.3.5.1, so
    only its behaviour after the first time constant is judged here.
  implemented_by: [gbas_ref.protocols.smoothing:smoothed_pseudo_range_m, gbas_ref.protocols.smoothing:CarrierSmoother]
  parameters:
    time_constant_s: {1: 100, 11: 30, 101: 100}
    gps_l1_hz: 1575.42e6
    speed_of_light_m_s: 299792458
    code_loop_bandwidth: {at_least: 0.125, unit: Hz}
  parts:
    filter: {what: the smoothing filter, by: [test]}
    raw-ranges:
      what: the code loop, and that no atmosphere model is applied to the raw ranges
      by: [inspection]
      figures: [code_loop_bandwidth]

- id: B-3.6.5.2
  title: Corrected pseudo-range
  statement: >-
    The corrected range is the smoothed range, plus the correction, plus its rate times the time since the
    modified Z-count, plus the tropospheric correction, plus the satellite's L1 clock offset as a distance.
    Ranges smoothed over 100 s take the correction of Type 1 or 101, and those over 30 s that of Type 11.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.protocols.corrections:corrected_pseudo_range_m, gbas_ref.protocols.corrections:z_count_age_s]
  cases:
    - {name: every-term, operation: corrected_pseudo_range, sample: correction, tolerance: 0.001}
    - name: across-the-z-count-reset
      operation: corrected_pseudo_range
      sample: correction
      input: {gps_time_s: 346800.7, corrections.*.modified_z_count_s: 1199.5}
      tolerance: 0.001
    - name: at-another-age           # a Z-count can be a little ahead of the receiver's clock
      operation: corrected_pseudo_range
      sample: correction
      each: {gps_time_s: [346334.1, 346334.48, 346334.5, 346342]}
      tolerance: 0.001
    - name: z-count-ahead-across-its-reset
      operation: corrected_pseudo_range
      sample: correction
      input: {gps_time_s: 604799.8, corrections.*.modified_z_count_s: 0}
      tolerance: 0.001
    - name: across-the-end-of-the-week
      operation: corrected_pseudo_range
      sample: correction
      input: {gps_time_s: 1.4, corrections.*.modified_z_count_s: 1199.9}
      tolerance: 0.001
    - name: negative-terms
      operation: corrected_pseudo_range
      sample: correction
      input: {tropospheric_correction_m: -0.21, satellite_clock_offset_s: -7.3e-4, corrections.0.prc_m: 301.5, corrections.0.rrc_m_s: -2.5}
      tolerance: 0.001
    - name: type-1-beside-type-11
      operation: corrected_pseudo_range
      sample: correction-gast-d
      applies_to: [GAEC D]
      tolerance: 0.001
    - name: type-11-beside-type-1
      operation: corrected_pseudo_range
      sample: correction-gast-d
      input: {smoothing_s: 30}
      applies_to: [GAEC D]
      tolerance: 0.001

- id: B-3.6.5.3.1
  title: Tropospheric correction
  statement: >-
    TC = N_r h0 10^-6 (1 − exp(−Δh / h0)) / √(0.002 + sin² El), with the refractivity index and scale height of
    Type 2, and Δh the aircraft's height above the reference point.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.protocols.atmosphere:tropospheric_correction_m]
  parameters: {low_elevation_term: 0.002}
  cases:
    - name: tropospheric-correction
      operation: tropospheric_correction
      input: {refractivity_index: 379, scale_height_m: 7600}
      each: {height_m: [-120, 0, 61, 3000], elevation_deg: [5, 30, 90]}
      tolerance: 0.0005
    - name: low-scale-height
      operation: tropospheric_correction
      input: {refractivity_index: 781, scale_height_m: 100, height_m: 250, elevation_deg: 7}
      tolerance: 0.0005
    - name: zero-scale-height
      operation: tropospheric_correction
      input: {refractivity_index: 379, scale_height_m: 0, height_m: 250, elevation_deg: 7}
      expected: {correction_m: 0}
      source: the formula's limit at the lowest scale height that Type 2 can code
      may_reject: true
      tolerance: 0.0005

- id: B-3.6.5.3.2
  title: Residual tropospheric uncertainty
  statement: σ_tropo has the form of the tropospheric correction, with the refractivity uncertainty in place of the index.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: Below the reference point the formula is negative. Only its square is ever used, so either sign passes.
  implemented_by: [gbas_ref.protocols.atmosphere:sigma_tropo_m]
  cases:
    - name: sigma-tropo
      operation: tropospheric_uncertainty
      input: {refractivity_uncertainty: 33, scale_height_m: 15700}
      each: {height_m: [-120, 0, 61, 3000], elevation_deg: [5, 30, 90]}
      tolerance: 0.0001
    - name: troposphere-largest
      operation: protection_levels
      sample: approach
      input: {station.refractivity_uncertainty: 255, station.scale_height_m: 15700, aircraft.height_m: 3000}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001

- id: B-3.6.5.4
  title: Residual ionospheric uncertainty
  statement: >-
    σ_iono = F_pp σ_vig (x_air + 2 τ v_air), with x_air the slant distance to the reference point and v_air the
    horizontal speed. GAST A to C use σ_vert_iono_gradient and τ = 100 s. GAST D uses σ_vert_iono_gradient_D,
    with τ = 100 s for bounding and 30 s for weighting.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    The obliquity factor's clause (3.5.5.5.2) is not in our copy. It is restored as
    F_pp = [1 − (R_e cos El / (R_e + h_I))²]^−½.
  implemented_by: [gbas_ref.protocols.atmosphere:sigma_iono_m, gbas_ref.protocols.error_model:sigma_vig_m_per_m]
  parameters:
    earth_radius_km: 6378.1363
    ionosphere_height_km: 350
    tau_s: 100
    gast_d_weighting_tau_s: 30
  cases:
    - name: sigma-iono
      operation: ionospheric_uncertainty
      input: {sigma_vert_iono_gradient_m_per_m: 25.5e-6, sigma_vert_iono_gradient_d_m_per_m: 12.1e-6, distance_m: 42000, speed_m_s: 82}
      each: {service_type: [A, B, C, D], use: [bounding, weighting], elevation_deg: [5, 40, 90]}
      tolerance: 0.0001
    - name: ionosphere-largest-from-speed
      operation: protection_levels
      sample: approach
      input: {station.sigma_vert_iono_gradient_m_per_m: 25.5e-6, station.sigma_vert_iono_gradient_d_m_per_m: 20.1e-6, aircraft.speed_m_s: 130}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: ionosphere-largest-from-distance
      operation: protection_levels
      sample: approach
      input: {station.sigma_vert_iono_gradient_m_per_m: 25.5e-6, station.sigma_vert_iono_gradient_d_m_per_m: 20.1e-6, aircraft.distance_m: 120000, aircraft.speed_m_s: 0}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
