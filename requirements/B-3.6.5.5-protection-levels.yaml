- id: B-3.6.5.5.1
  title: Protection levels for approach services
  statement: The vertical and the lateral protection level are each the larger of their H0 and H1 values.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    The equations have no D_V or D_L term, but D 7.5.6.1.5 adds them for GAST D. A receiver that adds them
    conforms; it reports them, and they are added to the expected values.
  implemented_by: [gbas_ref.protocols.protection_levels:ProtectionLevel]
  cases:
    - {name: h0-largest, operation: protection_levels, sample: approach, each: {service_type: [A, B, C, D]}, tolerance: 0.001}
    - name: h1-largest
      operation: protection_levels
      sample: approach
      input: {sources.1.b_values_m: [6.3, -2.1, -2.1, -2.1], sources.4.b_values_m: [-6.3, 2.1, 2.1, 2.1]}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: h1-largest-in-one-direction-only
      operation: protection_levels
      sample: approach
      input: {sources.4.b_values_m: [-6.3, 2.1, 2.1, 2.1]}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001

- id: B-3.6.5.5.1.1.1
  title: Fault-free protection levels
  statement: >-
    With no fault, VPL and LPL are K_ffmd times the standard deviation of the vertical and lateral position
    error. Each source's variance is the sum of the ground, troposphere, aircraft and ionosphere variances, the
    ground's being σ_pr_gnd, or σ_pr_gnd_D for GAST D. The vertical coefficient of a source includes its
    along-track coefficient times the tangent of the glide path angle.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    Each case gives σ_receiver. A receiver that keeps its own reports it, and is judged with that; whether it
    bounds the real error is the question of B-3.6.8.3.2.1.
  implemented_by:
    - gbas_ref.protocols.protection_levels:vertical_protection_level
    - gbas_ref.protocols.protection_levels:lateral_protection_level
    - gbas_ref.protocols.error_model:bounding_variance
  cases:
    - name: ground-largest
      operation: protection_levels
      sample: approach
      input: {sources.*.sigma_pr_gnd_m: 4.2, sources.*.sigma_pr_gnd_d_m: 3.1, sources.*.sigma_pr_gnd_30_m: 5.0}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: receiver-largest
      operation: protection_levels
      sample: approach
      input: {sources.*.sigma_receiver_m: 1.5}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: steep-glide-path
      operation: protection_levels
      sample: one-sided
      input: {glide_path_angle_deg: 7.5}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - {name: four-sources, operation: protection_levels, sample: four-sources, each: {service_type: [A, B, C, D]}, tolerance: 0.001}

- id: B-3.6.5.5.1.1.2
  title: Projection matrix
  statement: >-
    S = (GᵀWG)⁻¹GᵀW, where a row of G is (−cos El cos Az, −cos El sin Az, −sin El, 1) and azimuth runs
    counter-clockwise from the x axis. W weights each source by the inverse of the sum of its ground,
    troposphere, aircraft and ionosphere variances, the ground's being σ_pr_gnd, or σ_pr_gnd_30 for GAST D.
    The aircraft's variance is the receiver's plus that of the standard airframe multipath,
    0.13 + 0.53 exp(−El / 10°) metres.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: W is the inverse of the diagonal matrix of the weighting variances, which our copy garbles.
  implemented_by:
    - gbas_ref.protocols.projection:projection_matrix
    - gbas_ref.protocols.projection:geometry_matrix
    - gbas_ref.protocols.error_model:weighting_variance
    - gbas_ref.protocols.error_model:sigma_multipath_m
  parameters:
    multipath: {a0_m: 0.13, a1_m: 0.53, theta0_deg: 10}
  cases:
    - {name: matrix, operation: projection_matrix, sample: approach, each: {service_type: [A, B, C, D, positioning]}, tolerance: 0.0001}
    - {name: matrix-of-a-one-sided-sky, operation: projection_matrix, sample: one-sided, each: {service_type: [A, B, C, D]}, tolerance: 0.0001}
    - name: multipath-largest
      operation: protection_levels
      sample: one-sided
      input:
        sources.*.sigma_pr_gnd_m: 0.02
        sources.*.sigma_pr_gnd_d_m: 0.02
        sources.*.sigma_pr_gnd_30_m: 0.02
        sources.*.b_values_m: [0, 0, 0, 0]
        station.sigma_vert_iono_gradient_m_per_m: 0
        station.sigma_vert_iono_gradient_d_m_per_m: 0
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: unequal-weights
      operation: protection_levels
      sample: approach
      input: {sources.0.sigma_pr_gnd_m: 4.0, sources.5.sigma_pr_gnd_m: 2.5, sources.2.sigma_pr_gnd_30_m: 4.0, sources.6.sigma_pr_gnd_30_m: 2.5}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: weights-with-30-s-ionosphere
      operation: protection_levels
      sample: approach
      input: {service_type: D, station.sigma_vert_iono_gradient_d_m_per_m: 25.5e-6, aircraft.distance_m: 500, aircraft.speed_m_s: 150, sources.2.sigma_pr_gnd_30_m: 1.0}
      tolerance: 0.001

- id: B-3.6.5.5.1.2
  title: Protection levels with a faulted reference receiver
  statement: >-
    For each reference receiver j, the level is the size of the position error that its B values project to,
    plus K_md times a standard deviation in which each source's ground variance is scaled by M_i / U_i: the
    receivers that corrected it, over those that remain without j. The H1 levels are the largest over j, and
    are zero with a Type 101 that has no B values.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.protocols.protection_levels:receiver_faults]
  cases:
    - name: first-receiver-faulted
      operation: protection_levels
      sample: approach
      input: {sources.1.b_values_m: [6.0, -2.0, -2.0, -2.0], sources.4.b_values_m: [-6.0, 2.0, 2.0, 2.0]}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: last-receiver-faulted-the-other-way
      operation: protection_levels
      sample: approach
      input: {sources.1.b_values_m: [2.0, 2.0, 2.0, -6.0], sources.4.b_values_m: [-2.0, -2.0, -2.0, 6.0]}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: two-receivers
      operation: protection_levels
      sample: approach
      input:
        sources.*.b_values_m: [null, 0.05, -0.05, null]
        sources.1.b_values_m: [null, 6.0, -6.0, null]
        sources.4.b_values_m: [null, -6.0, 6.0, null]
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: faulted-receiver-misses-some-sources
      operation: protection_levels
      sample: approach
      input:
        sources.0.b_values_m: [0.1, null, -0.1, null]
        sources.1.b_values_m: [-2.0, 6.0, -2.0, -2.0]
        sources.3.b_values_m: [0.1, null, -0.05, -0.05]
        sources.4.b_values_m: [3.0, -6.0, 3.0, null]
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: no-b-values
      operation: protection_levels
      sample: approach
      input: {service_type: A, sources.*.b_values_m: []}
      tolerance: 0.001

- id: B-3.6.5.5.1.3
  title: K multipliers for approach services
  statement: K_ffmd and K_md depend on the number of reference receivers, as Table B-67 gives them.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    The table is indexed by each source's M_i, but a solution has one K, so the largest M_i is taken. One
    receiver means Type 101 without B values.
  implemented_by: [gbas_ref.protocols.protection_levels:k_multipliers]
  parameters:
    k_ffmd: {1: 6.86, 2: 5.762, 3: 5.81, 4: 5.847}
    k_md: {2: 2.935, 3: 2.898, 4: 2.878}

- id: B-3.6.5.5.2
  title: Protection level for the positioning service
  statement: The horizontal protection level is the larger of its H0 and H1 values.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true}
  verification: [test]
  implemented_by: [gbas_ref.protocols.protection_levels:horizontal_protection_level]
  cases:
    - {name: h0-largest, operation: horizontal_protection_level, sample: positioning, tolerance: 0.001}
    - name: h1-largest
      operation: horizontal_protection_level
      sample: positioning
      input: {sources.1.b_values_m: [6.3, -2.1, -2.1, -2.1], sources.3.b_values_m: [-6.3, 2.1, 2.1, 2.1]}
      tolerance: 0.001

- id: B-3.6.5.5.2.1
  title: Fault-free horizontal protection level
  statement: >-
    With no fault, HPL is K_ffmd_POS times d_major, the semi-major axis of the horizontal error ellipse that the
    sources' variances project to.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true}
  verification: [test]
  implemented_by: [gbas_ref.protocols.protection_levels:horizontal_protection_level, gbas_ref.protocols.projection:major_axis_m]
  cases:
    - {name: tilted-ellipse, operation: horizontal_protection_level, sample: positioning, tolerance: 0.001}
    - name: far-from-the-station
      operation: horizontal_protection_level
      sample: positioning
      input: {aircraft.distance_m: 150000, aircraft.height_m: 9000, aircraft.speed_m_s: 230}
      tolerance: 0.001

- id: B-3.6.5.5.2.2
  title: Horizontal protection level with a faulted reference receiver
  statement: >-
    For each reference receiver, the level is the horizontal distance that its B values project to, plus
    K_md_POS times the semi-major axis formed with each ground variance scaled by M_i / U_i. The H1 level is the
    largest of these, and is zero with a Type 101 that has no B values.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true}
  verification: [test]
  interpretation: Our copy garbles d_major,H1. It has the form of d_major, with the H1 variances.
  implemented_by: [gbas_ref.protocols.protection_levels:horizontal_protection_level, gbas_ref.protocols.protection_levels:receiver_faults]
  cases:
    - name: last-receiver-faulted
      operation: horizontal_protection_level
      sample: positioning
      input: {sources.1.b_values_m: [2.1, 2.1, 2.1, -6.3], sources.3.b_values_m: [-2.1, -2.1, -2.1, 6.3]}
      tolerance: 0.001
    - name: faulted-receiver-misses-some-sources
      operation: horizontal_protection_level
      sample: positioning
      input:
        sources.0.b_values_m: [null, 0.1, -0.1, null]
        sources.1.b_values_m: [6.3, -3.15, -3.15, null]
        sources.3.b_values_m: [-6.3, 6.3, null, null]
      tolerance: 0.001
    - {name: no-b-values, operation: horizontal_protection_level, sample: positioning, input: {sources.*.b_values_m: []}, tolerance: 0.001}

- id: B-3.6.5.5.2.3
  title: K multipliers for the positioning service
  statement: K_ffmd_POS is 10.0 and K_md_POS is 5.3.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true}
  verification: [test]
  implemented_by: [gbas_ref.protocols.protection_levels:K_FFMD_POSITIONING, gbas_ref.protocols.protection_levels:K_MD_POSITIONING]
  parameters: {k_ffmd_pos: 10.0, k_md_pos: 5.3}
  cases:
    - {name: k-ffmd-pos, operation: horizontal_protection_level, sample: positioning, input: {sources.*.b_values_m: [0, 0, 0, 0]}, tolerance: 0.001}
    - name: k-md-pos
      operation: horizontal_protection_level
      sample: positioning
      input: {sources.1.b_values_m: [-2.1, 6.3, -2.1, -2.1], sources.3.b_values_m: [2.1, -6.3, 2.1, 2.1]}
      tolerance: 0.001
