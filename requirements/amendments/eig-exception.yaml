format: 1
name: eig-exception
title: E_IG above 2.75 m where an analysis supports it (NSP/6, 2020)
amends: eig-limit
note: It follows the wording that the working paper proposed, which may differ from what was adopted.

change:
  - id: B-3.6.7.3.4
    statement: >-
      At the LTP of every runway served with GAST D, the E_IG that Type 2 gives is at most 2.75 m, unless an
      analysis for that threshold shows that availability and continuity still support the intended operation.
      In any one landing, the risk is below 1e-9 that an ionospheric gradient makes a 30 s corrected range there
      wrong by more than E_IG, and Type 11 does not show it within 1.5 s. The risk includes the gradient's prior.
    interpretation: >-
      E_IG is taken as Y_EIG + M_EIG × D, with D in km from the reference point to the LTP. A recording can show
      E_IG but never the risk. Where both fields are zero, as at a station built before they existed, the
      recording shows nothing about E_IG. Where they change in a recording, the largest E_IG counts. A claim on the
      risk does not count where the evidence gives a larger E_IG than is broadcast.
      Above 2.75 m the clause is incomplete until both analyses are declared, each for an E_IG at least as large
      as the station's. One claim speaks for every threshold above 2.75 m. The availability that is needed is the
      service provider's choice, so the limit here is the lowest in Table 3.7.2.4-1. Less fails only a station that
      needs the analysis, and has the E_IG analysed. Where an analysis falls short at a larger E_IG than is
      declared, only a recording shows which is the station's. No figure is given for continuity.
    parameters:
      e_ig: {at_least: 0, unit: m}
      e_ig_without_analysis: {at_most: 2.75, unit: m}
      availability: {at_least: 0.99, unit: fraction}
    parts:
      availability:
        what: "E_IG of at most 2.75 m, or else enough availability at every threshold with more"
        figures: [e_ig, availability]
      continuity:
        what: "E_IG of at most 2.75 m, or else enough continuity at every threshold with more"
        figures: [e_ig]
