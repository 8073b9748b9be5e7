- id: B-3.6.8.3.1.1
  title: Only messages with a good CRC
  statement: The receiver uses a message only after its CRC has been verified.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:verified_message]

- id: B-3.6.8.3.1.2
  title: Only normal messages
  statement: The receiver uses a message only if its block identifier is 1010 1010.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast.accept]
  descriptive: [normal_identifier]
  parameters: {normal_identifier: 0xAA}

- id: B-3.6.8.3.1.2.1
  title: Message types to process
  statement: The receiver processes at least the message types and additional data blocks that Table B-82 lists for its class.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: Blocks 2 and 4 have no effect on the guidance, so decoding them is taken as processing them.
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast.accept]
  parameters:
    # Table B-82
    processed:
      GAEC A: [type-1 or type-101, type-2, block-1, block-2]
      GAEC B: [type-1, type-2, block-1, block-2, type-4]
      GAEC C: [type-1, type-2, block-1, type-4]
      GAEC D: [type-1, type-2, block-1, block-2, block-3, block-4, type-4, type-11]
  parts:
    navigation: {what: the messages and blocks that guidance needs are used}
    other-blocks:
      what: additional data blocks 2 and 4 are read
      applies_to: [GAEC A, GAEC B, GAEC D]
      follows: [B-3.6.4.3.2.1, B-3.6.4.3.2.3]

- id: B-3.6.8.3.1.2.2.1
  title: Unknown message types
  statement: Messages of a type that the receiver does not know do not disturb its processing of the required ones.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast.accept]

- id: B-3.6.8.3.1.2.2.2
  title: Unknown additional data blocks
  statement: Additional data blocks that the receiver does not know do not disturb its processing of the required messages.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.vdb.structures:NumberedBlock]

- id: B-3.6.8.3.1.2.2.3
  title: Unknown Type 4 data blocks
  statement: Type 4 data blocks that the receiver does not know do not disturb its processing of the required messages.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.vdb.structures:DataSet]

- id: B-3.6.8.3.1.3
  title: Matching Z-counts
  statement: The receiver uses measurement blocks together only if their modified Z-counts match.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    This is judged within a message type, on linked pairs. Types 1 and 11 have separate time-outs, so they may differ
    in age, but not across a change of ephemeris: Type 11 has no IOD, and takes that of the Type 1 with its Z-count.
  implemented_by: [gbas_ref.airborne.corrections:CorrectionStream]

- id: B-3.6.8.3.1.4
  title: Maximum use distance
  statement: Where D_max is broadcast, the receiver applies corrections only while it is nearer than that to the reference point.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: The distance is the slant range. A receiver that stops short of D_max gets a remark.
  implemented_by: [gbas_ref.airborne.navigation:check_use_distance]

- id: B-3.6.8.3.1.5
  title: The latest corrections
  statement: >-
    For each measurement type, the receiver applies only the set of corrections that it received last. If the
    latest message of a type that the active service needs has no measurement blocks, it applies none.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: A change need not show until the second epoch after its message.
  implemented_by: [gbas_ref.airborne.corrections:CorrectionStream]

- id: B-3.6.8.3.1.6.1
  title: Invalid corrections in GAST A to C
  statement: With GAST A, B or C active, a source whose σ_pr_gnd in Type 1 or 101 is all ones is left out of the solution.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    GAEC D is taken to include GAST C, which it falls back to. The mark counts even in one half of a linked pair
    whose other half is lost.
  implemented_by: [gbas_ref.airborne.corrections:is_valid]

- id: B-3.6.8.3.1.6.2
  title: Invalid corrections in GAST D
  statement: With GAST D active, a source whose σ_pr_gnd_D in Type 11, or σ_pr_gnd in Type 1, is all ones is left out of the solution.
  level: shall
  applies_to: [GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.corrections:is_valid]

- id: B-3.6.8.3.1.7
  title: Age of the ephemeris data
  statement: >-
    A source is used only while the modified Z-count of the message that gave its ephemeris decorrelation
    parameter is less than 120 s old.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.sources:is_fresh]
  parameters:
    age: {below: 120, unit: s}

- id: B-3.6.8.3.1.8.1
  title: Age of corrections in the final stages
  statement: In the final stages of an approach, the receiver uses only Type 1 or 101 measurement blocks received in the last 3.5 s.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    The standard never defines the final stages, so each scenario says when they begin. Each half of a linked
    pair ages from its own reception.
  implemented_by: [gbas_ref.airborne.services:current_corrections]
  parameters:
    age: {at_most: 3.5, unit: s}

- id: B-3.6.8.3.1.8.2.1
  title: GCID for GAST A to C
  statement: With GAST A, B or C active, the receiver gives guidance from a station only if its GCID was 1, 2, 3 or 4 before the final stages.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: The clause says "only if", so a receiver that declines one of these values gets a remark.
  implemented_by: [gbas_ref.airborne.services:check_station_status]
  parameters: {usable_gcids: [1, 2, 3, 4]}

- id: B-3.6.8.3.1.8.2.2
  title: GCID for GAST D
  statement: With GAST D active, the receiver gives guidance from a station only if its GCID was 2, 3 or 4 before the final stages.
  level: shall
  applies_to: [GAEC D]
  verification: [test]
  interpretation: The clause says "only if", so a receiver that declines one of these values gets a remark.
  implemented_by: [gbas_ref.airborne.services:check_station_status]
  parameters: {usable_gcids: [2, 3, 4]}

- id: B-3.6.8.3.1.8.3
  title: GCID in the final stages
  statement: During the final stages of an approach, the receiver ignores any change of GCID.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast]

- id: B-3.6.8.3.1.8.4
  title: FASVAL set to do not use
  statement: The receiver gives no vertical guidance from a broadcast FAS block whose FASVAL was all ones before the final stages.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-4: true}
  verification: [test]
  implemented_by: [gbas_ref.airborne.navigation:Navigation.output]

- id: B-3.6.8.3.1.8.5
  title: FASLAL set to do not use
  statement: The receiver gives no guidance from a broadcast FAS block whose FASLAL was all ones before the final stages.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-4: true}
  verification: [test]
  implemented_by: [gbas_ref.airborne.navigation:Navigation.output]

- id: B-3.6.8.3.1.8.6
  title: FASLAL and FASVAL in the final stages
  statement: During the final stages of an approach, the receiver ignores any change of the broadcast FASLAL and FASVAL.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-4: true}
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast]

- id: B-3.6.8.3.1.8.7
  title: Only FAS data with a good CRC
  statement: The receiver uses FAS data only after its FAS CRC has been verified.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: The FAS of an on-board database is included.
  implemented_by: [gbas_ref.airborne.broadcast:has_good_fas_crc]

- id: B-3.6.8.3.1.8.8
  title: Only the selected station
  statement: >-
    The receiver uses only messages with the GBAS ID of the Type 4 that holds the selected FAS data, or of the
    Type 2 that holds the selected RSDS.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast]

- id: B-3.6.8.3.1.8.9.1
  title: FAS for a precision approach
  statement: For a precision approach, the receiver takes the FAS from Type 4.
  level: shall
  applies_to: [GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast]

- id: B-3.6.8.3.1.8.9.2
  title: FAS for APV on a broadcast channel
  statement: For APV on channels 20 001 to 39 999, the receiver takes the FAS from Type 4.
  level: shall
  applies_to: [GAEC A, GAEC B]
  when: {type-4: true}
  verification: [test]
  interpretation: This includes the alert limits (B-3.6.5.6.2).
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast]
  parameters: {channels: [20001, 39999]}

- id: B-3.6.8.3.1.8.9.3
  title: FAS for APV on a database channel
  statement: For APV on channels 40 000 to 99 999, the receiver takes the FAS from its on-board database.
  level: shall
  applies_to: [GAEC A, GAEC B]
  when: {database: true}
  verification: [test]
  interpretation: This includes the alert limits (B-3.6.5.6.2).
  implemented_by: [gbas_ref.airborne.broadcast:DatabaseApproach]
  descriptive: [channels.1]
  parameters: {channels: [40000, 99999]}

- id: B-3.6.8.3.1.8.10
  title: The intended station for a database approach
  statement: Where the FAS comes from the on-board database and no Type 4 is broadcast, the receiver uses only the intended station's messages.
  level: shall
  applies_to: [GAEC A, GAEC B]
  when: {database: true}
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast]

- id: B-3.6.8.3.1.9.1
  title: Age of Type 1 for positioning
  statement: For the positioning service, the receiver uses only Type 1 measurement blocks received in the last 7.5 s.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true, type-1: true}
  verification: [test]
  implemented_by: [gbas_ref.airborne.services:current_corrections]
  parameters:
    age: {at_most: 7.5, unit: s}

- id: B-3.6.8.3.1.9.2
  title: Age of Type 101 for positioning
  statement: For the positioning service, the receiver uses only Type 101 measurement blocks received in the last 5 s.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true, type-101: true}
  verification: [test]
  implemented_by: [gbas_ref.airborne.services:current_corrections]
  parameters:
    age: {at_most: 5, unit: s}

- id: B-3.6.8.3.1.9.3
  title: Positioning only where it is offered
  statement: >-
    For the positioning service, the receiver uses a station's data only after it has received additional data
    block 1 with an RSDS that offers the service.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true}
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast.offers_positioning]

- id: B-3.6.8.3.1.9.4
  title: Only the selected station for positioning
  statement: For the positioning service, the receiver uses only messages with the GBAS ID of the Type 2 that holds the selected RSDS.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true}
  verification: [test]
  implemented_by: [gbas_ref.airborne.broadcast:Broadcast]

- id: B-3.6.8.3.2.1
  title: Bounding of aircraft errors
  statement: >-
    For each satellite used, the receiver computes a σ_receiver whose zero-mean normal distribution bounds both
    tails of its own share of the corrected range error, at every distance from zero.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement, analysis]
  interpretation: Samples can break the bound, even by a small bias, but they reach only a few sigmas. The tails beyond need an analysis.
  implemented_by: [gbas_ref.analysis.overbound:tails_of]

- id: B-3.6.8.3.2.2
  title: Use of the integrity parameters
  statement: >-
    The receiver computes and applies the protection levels of 3.6.5.5 from the broadcast parameters and its own
    σ_pr_air, taking a B value marked as not used to be zero. In any approach service, it checks that the
    vertical and lateral protection levels are below the alert limits of 3.6.5.6.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    The levels are judged with the sources and the σ_receiver that the receiver reports, and with D_V and D_L if it
    adds them. They follow a new Type 2 in the final stages too, since only its GCID is then frozen (B-3.6.8.3.1.8.3).
  implemented_by: [gbas_ref.airborne.integrity:assess_approach, gbas_ref.airborne.integrity:assess_positioning]

- id: B-3.6.8.3.3.1
  title: IOD check
  statement: A satellite is used only if the IOD in Type 1 or 101 is that of the clock and ephemeris data that the receiver uses.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.sources:matching_state]

- id: B-3.6.8.3.3.2
  title: Ephemeris CRC check
  statement: >-
    The receiver computes the ephemeris CRC of each core constellation source that it uses, and compares it with a
    newly broadcast one within a second. It drops a satellite at once if they differ. Only while it first acquires
    the broadcast may it use a satellite before the comparison.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    The first acquisition is taken to be over 30 s after the broadcast is first heard. After a change of IOD, the
    satellite waits for the CRC of the new ephemeris.
  implemented_by: [gbas_ref.airborne.sources:SourceScreen]
  parameters:
    time_to_check: {at_most: 1, unit: s}

- id: B-3.6.8.3.3.3.1
  title: Ephemeris bounds for approach services
  statement: >-
    Where additional data block 1 is broadcast, the receiver computes each core constellation source's ephemeris
    bounds within a second of having their parameters. It leaves out any satellite whose vertical or lateral bound
    exceeds the alert limit.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: Withdrawing the guidance also leaves the satellite out.
  implemented_by: [gbas_ref.airborne.integrity:assess_approach, gbas_ref.airborne.navigation:Navigation.output]
  parameters:
    time_to_compute: {at_most: 1, unit: s}

- id: B-3.6.8.3.3.3.2
  title: Ephemeris bound for the positioning service
  statement: The receiver computes and applies the horizontal ephemeris bound for each core constellation source that it uses.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true}
  verification: [test]
  interpretation: >-
    To apply the bound is to report it, apart or as the HPL where it is the larger. As in an approach, a
    satellite may be used without its decorrelation parameter during the first acquisition.
  implemented_by: [gbas_ref.airborne.integrity:assess_positioning]

- id: B-3.6.8.3.4.1
  title: Message loss in GAST C
  statement: With GAST C active, the receiver alerts when it has had no Type 1 message for 3.5 s.
  level: shall
  applies_to: [GAEC C, GAEC D]
  verification: [test]
  interpretation: This is the latest time for the alert, and an earlier one is a remark. GAEC D is taken to include GAST C.
  implemented_by: [gbas_ref.airborne.services:current_corrections]
  parameters:
    time_out: {at_most: 3.5, unit: s}

- id: B-3.6.8.3.4.2
  title: Message loss in GAST A and B
  statement: With GAST A or B active, the receiver alerts when it has had neither a Type 1 nor a Type 101 message for 3.5 s.
  level: shall
  applies_to: [GAEC A, GAEC B]
  verification: [test]
  interpretation: This is the latest time for the alert, and an earlier one is a remark.
  implemented_by: [gbas_ref.airborne.services:current_corrections]
  parameters:
    time_out: {at_most: 3.5, unit: s}

- id: B-3.6.8.3.4.3
  title: Message loss in GAST D
  statement: >-
    With GAST D active, the receiver alerts or changes its service type when Type 1, or Type 11, has been missing
    for 1.5 s below 200 ft above the LTP/FTP, or for 3.5 s at or above that height.
  level: shall
  applies_to: [GAEC D]
  verification: [test]
  interpretation: These are the latest times, and an earlier reaction is a remark.
  implemented_by: [gbas_ref.airborne.services:current_corrections, gbas_ref.airborne.services:check_low_gast_d_corrections]
  descriptive: [height_ft]
  parameters:
    height_ft: 200
    time_out_below: {at_most: 1.5, unit: s}
    time_out_above: {at_most: 3.5, unit: s}

- id: B-3.6.8.3.4.4
  title: Loss of Type 1 in the positioning service
  statement: In the positioning service with Type 1, the receiver alerts when it has had no Type 1 message for 7.5 s.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true, type-1: true}
  verification: [test]
  interpretation: This is the latest time for the alert, and an earlier one is a remark.
  implemented_by: [gbas_ref.airborne.services:current_corrections]
  parameters:
    time_out: {at_most: 7.5, unit: s}

- id: B-3.6.8.3.4.5
  title: Loss of Type 101 in the positioning service
  statement: In the positioning service with Type 101, the receiver alerts when it has had no Type 101 message for 5 s.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true, type-101: true}
  verification: [test]
  interpretation: This is the latest time for the alert, and an earlier one is a remark.
  implemented_by: [gbas_ref.airborne.services:current_corrections]
  parameters:
    time_out: {at_most: 5, unit: s}

- id: B-3.6.8.3.5.1
  title: Airborne smoothing over 100 s
  statement: >-
    The receiver smooths its code ranges with the 100 s filter of 3.6.5.1. In the first 100 s, α is either the sample
    interval over 100 s, or the sample interval over the time since the filter started.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: The time since start-up may count from the first sample or from one interval before it.
  implemented_by: [gbas_ref.airborne.tracking:Track]
  parameters: {time_constant_s: 100}

- id: B-3.6.8.3.5.2
  title: Airborne smoothing over 30 s
  statement: With GAST D active, the receiver smooths its code ranges with the 30 s filter of 3.6.5.1.
  level: shall
  applies_to: [GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.tracking:Track]
  parameters: {time_constant_s: 30}

- id: B-3.6.8.3.6
  title: Position solutions
  statement: Every position solution follows the protocols for applying the data, with the weighting of 3.6.5.5.1.1.2.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  implemented_by: [gbas_ref.airborne.position:Solver]
