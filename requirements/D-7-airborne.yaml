- id: D-7.1.2.1.2
  title: Selected and active service types
  statement: >-
    A receiver selects no service type above what the station and the approach offer. When the selected one cannot
    be used, it may make a lower one active, and it shows both.
  level: guidance
  applies_to: [GAEC C, GAEC D]
  verification: [test, inspection]
  interpretation: Falling back is optional, so a receiver that alerts instead gets only a remark.
  implemented_by: [gbas_ref.airborne.services:approach_service_types, gbas_ref.airborne.receiver:Receiver.process]
  parameters: {designators_with_gast_d: [2, 3, 4]}
  parts:
    selection: {what: the active service type, by: [test]}
    annunciation: {what: both service types are shown, by: [inspection]}

- id: D-7.5.6.1.3
  title: Divergence monitoring and geometry screening
  statement: >-
    In GAST D the receiver watches each satellite's code-carrier divergence, and does not use a geometry that
    would magnify a remaining range error too much.
  level: guidance
  applies_to: [GAEC D]
  verification: [test]
  missing: >-
    The filter, its threshold and the projection limits are in RTCA DO-253. The reference's are assumptions
    (MonitorSettings), and the scenarios use only gross faults, and no geometry that is weak only sideways.
    The RAIM-like test of the concept paper is not built.
  implemented_by: [gbas_ref.airborne.tracking:DivergenceMonitor, gbas_ref.airborne.monitors:screened_out]
  parts:
    divergence: {what: a diverging satellite is left out}
    geometry: {what: a weak geometry is not used}

- id: D-7.5.6.1.5
  title: Dual solution monitor (DSIGMA)
  statement: >-
    In GAST D the receiver compares its 30 s and 100 s solutions. Where they differ by too much, it leaves out the
    satellite that causes it, or gives up GAST D.
  level: guidance
  applies_to: [GAEC D]
  verification: [test]
  interpretation: Adding the difference to the protection levels, as D_V and D_L, is accepted and not asked for.
  missing: >-
    The threshold is in RTCA DO-253. The reference assumes the 2 m of the concept paper (D.2),
    and the scenarios part the solutions by more than the alert limit.
  implemented_by: [gbas_ref.airborne.monitors:dsigma_m, gbas_ref.airborne.monitors:dual_solution_terms_m]

- id: D-7.11.3
  title: Deviations
  statement: The receiver gives its lateral and vertical deviations from the path that the FAS data defines, much as an ILS would.
  level: guidance
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, inspection]
  interpretation: The deviations are tested in metres, loosely enough for either place of the GERP.
  implemented_by: [gbas_ref.airborne.approach:ApproachPath]
  parts:
    in-metres: {what: the deviations as distances, by: [test]}
    as-angles: {what: the angular deviations and their full scales, by: [inspection]}

- id: D-7.17.5
  title: Slot group
  statement: >-
    A receiver with authentication uses no data that is sent outside the slots which additional data block 4 assigns
    to the station.
  level: guidance
  applies_to: [GAEC D]
  verification: [test]
  interpretation: >-
    Only a trial has slots, so no adapter shows this. A receiver may also withdraw its service when it hears such data.
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast.is_in_slot_group]

- id: D-7.19
  title: Reference receiver fault monitor
  statement: >-
    In GAST D the receiver projects each reference receiver's B values into its position, and gives up GAST D
    where the result is too large.
  level: guidance
  applies_to: [GAEC D]
  verification: [test]
  interpretation: This section points to RTCA DO-253 for the GAST D functions. The monitor is described in D 7.5.11.1 and the concept paper (D.2).
  missing: >-
    The threshold is in RTCA DO-253, and depends on the geometry (D 7.5.11.2). The reference assumes a fixed one
    (MonitorSettings), and the scenario uses a gross fault.
  implemented_by: [gbas_ref.airborne.monitors:reference_receiver_error_m]

- id: D-7.19.3
  title: Dual solutions in GAST D
  statement: >-
    GAST D guidance comes from the 30 s ranges with Type 11, weighted with σ_pr_gnd_30 and σ_vert_iono_gradient_D.
    A second solution uses the 100 s ranges with Type 1, and both have the same satellites and the same projection.
  level: guidance
  applies_to: [GAEC D]
  verification: [test, inspection]
  interpretation: The second solution shows only through the monitor of D-7.5.6.1.5, and waits for it where that fails.
  implemented_by: [gbas_ref.airborne.position:Solver, gbas_ref.airborne.sources:SourceScreen]
  parts:
    guidance: {what: the solution behind the guidance, by: [test]}
    second-solution: {what: it is compared with a second one, by: [test]}
    projection: {what: the second has the same projection, by: [inspection]}
