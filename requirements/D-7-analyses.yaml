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

- id: D-7.2.1.2
  title: Compatibility with FM broadcasts
  statement: >-
    The channel is compatible with FM broadcasts, by the method used for VOR. Channels below 108.1 MHz are
    precluded, except by special assignment where FM stations are few.
  level: guidance
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  interpretation: The method for VOR is not in our sources, so a siting budget shows only that a channel is not precluded.
  implemented_by: [gbas_ref.analysis.channels:is_precluded_by_fm]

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

- id: D-7.2.3
  title: Compatibility with ILS
  statement: >-
    No channel below 112.025 MHz is assigned. Near 112 MHz, compatibility with an ILS on a high frequency at the
    same airport is considered.
  level: guidance
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  interpretation: >-
    An ILS is clear from the 16th channel on, at 200 m or more, with up to 100 W horizontally and 50 W vertically.
    The guidance has no criteria for any other case, which therefore needs a study and does not fail.
  implemented_by: [gbas_ref.analysis.channels:ils_questions]

- id: D-7.2.4
  title: Compatibility with VHF communications
  statement: >-
    Above 116.400 MHz, compatibility with VHF communications in aircraft and on the ground is considered, and a
    separate analysis shows that VDL does not interfere with the VDB.
  level: guidance
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  interpretation: >-
    A receiver is clear from the 32nd channel on for GBAS/H and the 64th for GBAS/E, at the distance and powers of
    D-7.2.3. A siting budget does not analyse VDL, so above 116.400 MHz it shows only a part.
  implemented_by: [gbas_ref.analysis.channels:communications_questions]

- id: D-7.5.12.2
  title: Landing performance with faults
  statement: >-
    Approval of an automatic landing needs its touchdown assessed with faults present. Their size follows from the
    ground's limits on missed detection and from the aircraft's geometry screening.
  level: guidance
  applies_to: [GAEC D]
  verification: [analysis]
  interpretation: >-
    The guidance gives no figures. These are the airworthiness criteria as Appendices B and C of the GAST D concept
    paper read them, for the longitudinal touchdown alone. With no fault, short and long landings are judged apart.
  implemented_by: [gbas_ref.analysis.landing:Landing]
  parameters:
    nominal_risk: {below: 1e-6, unit: probability}
    limit_case_risk: {at_most: 1e-5, unit: probability}
    safe_range_error: {at_least: 1.6, unit: m}
    dual_fault_risk: {at_most: 1e-9, unit: per landing}
