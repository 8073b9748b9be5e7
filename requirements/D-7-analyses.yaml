- id: D-7.2.1.1.2
  title: VDB link budget
  statement: >-
    The radiated power covers the receiver's sensitivity, the aircraft's losses, the margins for operation and
    fading, and the loss in free space to the edge of the coverage.
  level: guidance
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  interpretation: >-
    A link budget predicts coverage. Only a measurement shows it (3.7.3.5.3). Losses are not rounded as in
    Table D-3, whose 47 dBm therefore lacks up to 0.6 dB at 43 km, from 110.7 MHz up.
  implemented_by: [gbas_ref.analysis.siting:Link]
  parameters:
    link_margin: {at_least: 0, unit: dB}

- id: D-7.2.1.3
  title: Separation from other stations
  statement: >-
    Other GBAS and VOR stations on the same or a nearby channel are far enough away that, at the edge of each
    one's coverage, the wanted signal keeps its ratio over the other.
  level: guidance
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  interpretation: >-
    A loss of 73 dB or less needs no separation, as in Table D-4. A VOR needs no protection beyond the 100 kHz at
    which Table D-2 ends. Distances are not rounded as in the tables.
  implemented_by: [gbas_ref.analysis.siting:Protection]
  parameters:
    distance_over_separation: {at_least: 1, unit: ratio}

- id: D-7.5.12.2
  title: Landing performance with faults
  statement: >-
    Approval of an automatic landing needs its touchdown assessed with faults present. Their size follows from the
    ground's limits on missed detection and from the aircraft's geometry screening.
  level: guidance
  applies_to: [GAEC D]
  verification: [analysis]
  interpretation: >-
    The guidance gives no figures. These are the airworthiness criteria as Appendix C of the GAST D concept paper
    reads them, for the longitudinal touchdown alone.
  implemented_by: [gbas_ref.analysis.landing:Landing]
  parameters:
    limit_case_risk: {at_most: 1e-5, unit: probability}
    safe_range_error: {at_least: 1.6, unit: m}
    dual_fault_risk: {at_most: 1e-9, unit: per landing}
