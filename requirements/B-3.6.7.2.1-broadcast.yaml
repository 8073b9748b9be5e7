- id: B-3.6.7.2.1.1.1
  title: Message types for each FAST
  statement: >-
    A station broadcasts the message types and additional data blocks that Table B-75A requires of its class,
    and none that it forbids. FAST A broadcasts Type 1 or Type 101, never both.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  interpretation: >-
    The second paragraph with this number is struck out in the redline. FAST D has only its own column. A recording
    with no corrections at all is left undecided where the station has authentication or reports itself unhealthy,
    since it may be in a monitor action. So is one without Type 3 whose slots are full.
  implemented_by: [gbas_ref.ground.messages:Composer]
  parameters:
    # Table B-75A. What a class does not list is optional.
    required:
      FAST A: [type-2]
      FAST B: [type-1, type-2, type-4]
      FAST C: [type-1, type-2, type-4]
      FAST D: [type-1, type-2, block-1, block-3, block-4, type-3, type-4, type-11]
    forbidden:
      FAST A: [type-11]
      FAST B: [type-11, type-101]
      FAST C: [type-11, type-101]
      FAST D: [type-101]
    exactly_one_of:
      FAST A: [type-1, type-101]

- id: B-3.6.7.2.1.1.2
  title: Type 2 and its additional data blocks
  statement: Every station broadcasts Type 2, with the additional data blocks that its intended operations need.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  implemented_by: [gbas_ref.ground.station_data:type_2]

- id: B-3.6.7.2.1.1.3
  title: FAS blocks for the approaches served
  statement: >-
    A station broadcasts a FAS block in Type 4 for every approach that it serves with GAST C or D. If it serves
    a GAST A or B approach without broadcasting its FAS block, it broadcasts additional data block 1.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording, inspection]
  implemented_by: [gbas_ref.ground.station_data:type_4_messages]
  parts:
    broadcast: {what: FAS blocks or additional data block 1 are broadcast, by: [recording]}
    every-approach: {what: no published approach lacks what it needs, by: [inspection]}

- id: B-3.6.7.2.1.1.4
  title: Rate of Type 5
  statement: A station that uses Type 5 broadcasts it at the rates of Table B-76.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {type-5: true}
  verification: [recording]

- id: B-3.6.7.2.1.1.5
  title: Broadcast rates
  statement: >-
    Every required message type reaches every point of the coverage, at the required field strength, at the
    minimum rate of Table B-76 or faster. All antennas together do not exceed the table's maximum rate.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  interpretation: >-
    A recording shows the rates where it was made. Field strength throughout the coverage is judged under 3.7.3.5.3.
    A linked pair counts as one message. The least rate of Type 3 follows from B-3.6.7.4.1.3. A message is missing
    only from frames that were heard whole. Corrections that all cease for five frames or more (an assumption) are
    reported as a monitor action, which may begin or end between two slots of a frame. A FAS block or measurement
    type that first comes late, ceases for good, or is away for a minute or more (an assumption) while others go on,
    may have been added or withdrawn. Neither fails the clause, and neither passes it. A test message stands in for
    one that was due, but shows the rate only of the measurement type or FAS blocks that it holds.
  implemented_by: [gbas_ref.ground.schedule:Scheduler]
  parameters:
    # Table B-76: each measurement type's blocks, each FAS block and each impacted source count apart.
    rates:
      1: {at_least_once_in_frames: 1, at_most_once_in_slots: 1}
      2: {at_least_once_in_frames: 20, at_most_once_in_frames: 1}
      3: {at_most_once_in_slots: 1, at_most_per_frame: 8}
      4: {at_least_once_in_frames: 20, at_most_once_in_frames: 1}
      5: {at_least_once_in_frames: 20, at_most_once_in_frames: 5}
      11: {at_least_once_in_frames: 1, at_most_once_in_slots: 1}
      101: {at_least_once_in_frames: 1, at_most_once_in_slots: 1}

- id: B-3.6.7.2.1.2
  title: Message block identifier
  statement: Every block is marked as either normal or test.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]

- id: B-3.6.7.2.1.3.1
  title: Authentication for all stations
  statement: Every station should support VDB authentication.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]

- id: B-3.6.7.2.1.3.2
  title: Authentication for FAST D
  statement: A FAST D station supports VDB authentication.
  level: shall
  applies_to: [FAST D]
  verification: [recording]
  follows: [B-3.6.7.4.1]
