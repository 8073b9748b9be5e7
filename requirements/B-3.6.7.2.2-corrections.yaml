- id: B-3.6.7.2.2.1
  title: Message latency
  statement: The last bit of a Type 1, 11 or 101 message is sent no more than 0.5 s after the time in its modified Z-count.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  interpretation: >-
    The limit holds both ways, so a Z-count more than 0.5 s ahead fails too.
  implemented_by: [gbas_ref.ground.schedule:Scheduler]
  parameters:
    latency: {at_most: 0.5, unit: s}

- id: B-3.6.7.2.2.2
  title: Low-frequency data
  statement: >-
    The first source of the corrections rotates so that every core constellation source's low-frequency data
    goes out at least every 10 s, or every 27 s during an ephemeris change. A new ephemeris is taken up once it
    has been received for 2 minutes without a break, and before 3 minutes have passed. Its CRC then goes out
    wherever that source leads a message in the next three frames, and until it does, the corrections stay with
    the old ephemeris. A source whose ephemeris CRC changes while its IOD does not is invalid.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording, test]
  interpretation: >-
    Waits are counted in whole frames, for each message type apart, and not for a source that is marked invalid. The
    27 s limit holds for a wait that overlaps the three frames of any source's change. The text can also be read as
    demanding that the source lead in all three frames; where it leads in fewer, the clause is left undecided. A
    source whose CRC changes under one IOD may go on with the old ephemeris until a change-over would be due, but
    never with the new one. A second ephemeris cannot start its two minutes until the first has had its own, so two
    changes of one source within a minute fail.
  implemented_by: [gbas_ref.ground.ephemerides:Ephemerides, gbas_ref.ground.messages:Composer]
  descriptive: [assumed_for_doubts]
  parameters:
    interval: {at_most: 10, unit: s}
    interval_during_change: {at_most: 27, unit: s}
    change_over_after: {at_least: 120, unit: s}
    change_over_before: {below: 180, unit: s}
    new_crc_frames: 3
    # Our assumptions, and no figures of the standard
    assumed_for_doubts:
      ephemeris_reception_s: 60
  parts:
    rotation: {what: each source leads often enough, by: [recording], figures: [interval]}
    announcement: {what: how an ephemeris change is broadcast, by: [recording], figures: [interval_during_change]}
    change-over-delay: {what: the wait before a new ephemeris is used, by: [test], figures: [change_over_after, change_over_before]}
    crc-without-iod: {what: a changed CRC under the same IOD makes the source invalid, by: [test]}

- id: B-3.6.7.2.2.2.1
  title: Low-frequency data as often as possible
  statement: Each core constellation source's decorrelation parameter and ephemeris CRC should go out as often as they can.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  interpretation: >-
    While the sources stay the same, none should wait more frames than there are sources.
  implemented_by: [gbas_ref.ground.messages:Composer]

- id: B-3.6.7.2.2.3
  title: Forming the correction
  statement: >-
    A broadcast correction combines the estimates of all the reference receivers for that source, made with one
    ephemeris, from code ranges smoothed as 3.6.5.1 prescribes for the service type.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test]
  interpretation: >-
    Any clock adjustment, any start-up of the filter, and any weighted mean that gives each receiver a share of 5%
    or more is accepted. The RRC is judged here too. A clock adjustment of its own for GLONASS raises a doubt,
    since the standard's solution has one clock. In Type 11, SBAS ranges may be smoothed for 30 s or 100 s.
  implemented_by: [gbas_ref.ground.channels:Channel, gbas_ref.ground.combination:consistent_corrections]
  descriptive: [assumed_for_doubts.new_ephemeris_step_m, assumed_for_doubts.ionospheric_rate_m_s, assumed_for_doubts.filters_apart_s, assumed_for_doubts.horizon_deg, assumed_for_doubts.well_in_view_deg, assumed_for_doubts.whole_constellation]
  parameters:
    # Our assumptions, and no figures of the standard
    assumed_for_doubts:
      step_m: 3
      step_sigmas: 4
      new_ephemeris_step_m: 50
      largest_correction_m: 200
      frozen: {windows_of_20_s: 3, after_moving_m: 0.025}
      lasting_rate_m_s: 0.5
      momentary_rate_m_s: 10
      ionospheric_rate_m_s: 0.15
      filters_apart_s: 140
      horizon_deg: -3
      well_in_view_deg: 15
      whole_constellation: 30

- id: B-3.6.7.2.2.4
  title: Integrity parameters
  statement: >-
    Each Type 1 correction comes with σ_pr_gnd and B values, and each Type 101 correction with σ_pr_gnd and B
    values if needed, such that the protection level integrity risk of 3.6.7.1.2.2 is met.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording, test, analysis]
  interpretation: >-
    A valid correction whose four B values are all marked as not used has no B values.
  implemented_by: [gbas_ref.ground.messages:Composer]
  descriptive: [assumed_for_doubts.least_receiver_share]
  parameters:
    # Our assumptions, and no figures of the standard
    assumed_for_doubts:
      least_share_of_curve: 0.5
      least_receiver_share: 0.05
      b_sum_margin_m: 0.1
      zero_b_despite_noise: {corrections: 50, noisy_share: 0.05, noise_m: 0.025}
  parts:
    broadcast: {what: the parameters are broadcast, by: [recording, test]}
    risk: {what: they meet the protection level integrity risk, by: [analysis], follows: [B-3.6.7.1.2.2]}

- id: B-3.6.7.2.2.4.1
  title: Integrity parameters for FAST D
  statement: >-
    A FAST D station gives σ_pr_gnd_D in Type 11 and B values in Type 1 for each correction, such that the
    protection level integrity risk of 3.6.7.1.2.2.1 is met.
  level: shall
  applies_to: [FAST D]
  verification: [recording, test, analysis]
  implemented_by: [gbas_ref.ground.messages:Composer]
  parts:
    broadcast: {what: the parameters are broadcast, by: [recording, test]}
    risk: {what: they meet the protection level integrity risk, by: [analysis], follows: [B-3.6.7.1.2.2.1]}

- id: B-3.6.7.2.2.4.2
  title: Invalid in Type 1 is invalid in Type 11
  statement: Where Type 1 marks a source's σ_pr_gnd invalid, Type 11 marks its σ_pr_gnd_D invalid too.
  level: shall
  applies_to: [FAST D]
  verification: [recording, test]
  implemented_by: [gbas_ref.ground.messages:Composer]

- id: B-3.6.7.2.2.5
  title: Reference receiver monitoring
  statement: Reference receiver measurements should be monitored, and faulted measurements or receivers left out of the corrections.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test]
  interpretation: >-
    The clause sets no time; a scenario allows 8 s.
  implemented_by: [gbas_ref.ground.combination:consistent_corrections, gbas_ref.ground.monitors:receiver_failed]

- id: B-3.6.7.2.2.6
  title: Repeated corrections
  statement: >-
    Within a frame, every copy of a Type 1, 11 or 101 message or linked pair for one measurement type carries the
    same data, from all the transmitters that share a GBAS ID.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]

- id: B-3.6.7.2.2.7
  title: Issue of data
  statement: Each measurement block carries the IOD that the source sent with the ephemeris behind its correction.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test]
  implemented_by: [gbas_ref.ground.messages:Composer]

- id: B-3.6.7.2.2.8
  title: No atmosphere models
  statement: No ionospheric or tropospheric correction is applied to the ranges from which the corrections are computed.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test]
  implemented_by: [gbas_ref.ground.channels:Channel]

- id: B-3.6.7.2.2.9
  title: Linked pairs
  statement: >-
    The two messages of a linked pair have the same modified Z-count, at least one correction each and no source
    twice. They go in different slots, keep the B values in one order, and each has its own count and
    low-frequency data. At a FAST D station a pair of Type 1 goes with a pair of Type 11, with the sources split
    and ordered alike; Type 1 may hold sources that Type 11 lacks.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {linked-pairs: true}
  verification: [recording, test]
  implemented_by: [gbas_ref.ground.messages:Composer]
  parts:
    pairing: {what: the form of each pair, by: [recording]}
    b-value-order: {what: both messages keep the B values in one order, by: [test]}

- id: B-3.6.7.2.2.9.1
  title: Linked pairs only where needed
  statement: A linked pair should be used only when the corrections will not fit one Type 1 message.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {linked-pairs: true}
  verification: [recording]
  implemented_by: [gbas_ref.ground.messages:Composer]

- id: B-3.6.7.2.2.10.1
  title: The Z-count advances
  statement: For each measurement type, the modified Z-count of Type 1, 11 or 101 moves on in every frame.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  implemented_by: [gbas_ref.ground.messages:Composer]

- id: B-3.6.7.2.2.10.2
  title: Z-counts of Types 1 and 11
  statement: A Type 11 message has the modified Z-count of the Type 1 message that it goes with.
  level: shall
  applies_to: [FAST D]
  verification: [recording]
  interpretation: >-
    The two go together when they are in one frame, or less than a frame apart across the start of one.
  implemented_by: [gbas_ref.ground.messages:Composer]

- id: B-3.6.7.2.2.11.1
  title: Ephemeris decorrelation for approach services
  statement: >-
    A station that broadcasts additional data block 1 gives each core constellation source a decorrelation
    parameter in Type 1 with which the integrity risk of 3.6.7.1.2.1.1.1 is met.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {block-1: true}
  verification: [analysis]
  parameters:
    # Our assumptions, and no figures of the standard
    assumed_for_doubts:
      least_decorrelation_m_per_m: 1.0e-5

- id: B-3.6.7.2.2.11.2
  title: Ephemeris decorrelation for GAST D
  statement: >-
    A FAST D station gives each core constellation source a decorrelation parameter in Type 11 with which the
    integrity risk of 3.6.7.1.2.1.1.2 is met.
  level: shall
  applies_to: [FAST D]
  verification: [analysis]

- id: B-3.6.7.2.2.11.3
  title: Ephemeris decorrelation for the positioning service
  statement: >-
    A station that provides the positioning service gives each core constellation source a decorrelation
    parameter in Type 1 with which the integrity risk of 3.6.7.1.2.1.4 is met.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {positioning: true}
  verification: [analysis]
