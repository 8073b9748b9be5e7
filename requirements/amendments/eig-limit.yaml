format: 1
name: eig-limit
title: E_IG in place of the siting and gradient rules
amends: baseline-2010
note: >-
  It is pieced together from a 2020 working paper that quotes the later text of B-3.6.7.3.4, and is not the whole of
  any amendment to Annex 10. The coding of Y_EIG and M_EIG, and the formula for E_IG, are unconfirmed.

withdraw:
  - B-3.6.7.1.4.1

change:
  - id: B-3.6.4.3.2.2
    statement: >-
      Block 3 gives what GAST D uses in place of the other service types' values: the ephemeris missed detection
      multipliers for GPS and GLONASS (zero for a constellation that is not corrected) and σ_vert_iono_gradient_D.
      It ends with Y_EIG and M_EIG, from which the residual ionospheric error E_IG at a threshold is worked out.
    interpretation: >-
      Y_EIG and then M_EIG fill the octet that is spare in the baseline. That coding comes from one open-source
      codec (asv-gnss), not from the standard's text. Table B-75A lets FAST A to C broadcast this block too. It
      serves only GAST D, so it is judged only for FAST D.
    parameters:
      tables:
        block-3:
          - {field: k_md_e_d_gps, bits: 8, low: 0, high: 12.75, step: 0.05}
          - {field: k_md_e_d_glonass, bits: 8, low: 0, high: 12.75, step: 0.05}
          - {field: sigma_vert_iono_gradient_d_m_per_m, bits: 8, low: 0, high: 25.5e-6, step: 0.1e-6}
          - {field: y_eig_m, bits: 5, low: 0, high: 3.1, step: 0.1, default: 0}
          - {field: m_eig_m_per_km, bits: 3, low: 0, high: 0.7, step: 0.1, default: 0}
    cases:
      - name: typical
        part: coding
        operation: message
        sample: type-2-gast-d
        input: {additional_blocks.0.y_eig_m: 1.3, additional_blocks.0.m_eig_m_per_km: 0.3}

  - id: B-3.6.7.3.4
    title: Ionospheric gradient mitigation
    statement: >-
      At the LTP of every runway served with GAST D, the E_IG that Type 2 gives is at most 2.75 m. In any one
      landing, the risk is below 1e-9 that an ionospheric gradient makes a 30 s corrected range there wrong by
      more than E_IG, and Type 11 does not show it within 1.5 s. The risk includes the gradient's prior.
    verification: [recording, analysis]
    interpretation: >-
      E_IG is taken as Y_EIG + M_EIG × D, with D in km from the reference point to the LTP. A recording can show
      E_IG but never the risk. Where both fields are zero, as at a station built before they existed, the
      recording shows nothing about E_IG. Where they change in a recording, the largest E_IG counts. A claim on the
      risk does not count where the evidence gives a larger E_IG than is broadcast.
    missing: The standard's own definition of E_IG is not in our sources.
    implemented_by: [gbas_ref.protocols.residual_gradient:e_ig_m]
    tested_by: [conformance.suite.b_3_6_7_ground_subsystem.test_b_3_6_7_3_4_e_ig:test_e_ig]
    parameters:
      delay_over_distance_m: null
      undetected_gradient_risk: null
      e_ig: {at_most: 2.75, unit: m}
      unreported_error_risk: {below: 1e-9, unit: per landing}
    parts:
      e-ig: {what: the largest E_IG at a GAST D threshold, figures: [e_ig]}
      risk:
        what: the risk of an unreported error above E_IG
        by: [analysis]
        figures: [unreported_error_risk, time_to_flag]
