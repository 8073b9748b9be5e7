- id: B-3.6.7.2.4.1
  title: Survey of the FAS points
  statement: The FAS data points are surveyed, relative to the reference point, to better than 0.25 m vertically and 0.40 m horizontally.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  parameters:
    vertical_error: {below: 0.25, unit: m}
    horizontal_error: {below: 0.40, unit: m}

- id: B-3.6.7.2.4.2
  title: Survey of the FAS points for SBAS
  statement: FAS data points for use with SBAS are surveyed in WGS-84 to better than 0.25 m vertically and 1 m horizontally.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {sbas-fas: true}
  verification: [measurement]
  parameters:
    vertical_error: {below: 0.25, unit: m}
    horizontal_error: {below: 1, unit: m}

- id: B-3.6.7.2.4.3
  title: The FAS CRC stays with its data
  statement: The FAS CRC should be made when the procedure is designed, and stay part of the block from then on.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [inspection]

- id: B-3.6.7.2.4.4
  title: Withdrawing an approach
  statement: >-
    It should be possible to set any FAS block's FASVAL to all ones, which leaves lateral guidance only, and its
    FASLAL to all ones, which withdraws the approach.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {type-4: true}
  verification: [inspection]

- id: B-3.6.7.2.4.5
  title: LTP for GAST D
  statement: The LTP/FTP of a GAST D approach is where the runway centre line meets the landing threshold.
  level: shall
  applies_to: [FAST D]
  verification: [inspection]

- id: B-3.6.7.2.4.6
  title: FPAP for GAST D
  statement: The FPAP of a GAST D approach is on the extended runway centre line, and the length offset gives the runway's stop end correctly.
  level: shall
  applies_to: [FAST D]
  verification: [recording, inspection]
  interpretation: >-
    An FPAP more than 90° from the runway's number is behind the threshold, and fails. So does a length offset that
    puts the stop end at or before the threshold.
  parts:
    offset-provided: {what: the length offset is provided, by: [recording]}
    survey: {what: the FPAP and the offset agree with the runway, by: [inspection]}

- id: B-3.6.7.2.6.1
  title: GPS at least
  statement: A FAST C or D station should augment GPS, whatever else it does.
  level: should
  applies_to: [FAST C, FAST D]
  verification: [recording]

- id: B-3.6.7.2.6.2
  title: Twelve satellites for FAST C
  statement: A FAST C station should be able to correct 12 or more satellites of each core constellation that it corrects.
  level: should
  applies_to: [FAST C, FAST D]
  verification: [recording, test]
  implemented_by: [gbas_ref.ground.messages:Composer]
  parameters:
    satellites: {at_least: 12, unit: satellites}

- id: B-3.6.7.2.6.3
  title: Twelve satellites for FAST D
  statement: A FAST D station is able to process and broadcast corrections for 12 or more satellites of one core constellation.
  level: shall
  applies_to: [FAST D]
  verification: [recording, test]
  implemented_by: [gbas_ref.ground.messages:Composer]
  parameters:
    satellites: {at_least: 12, unit: satellites}

- id: B-3.6.7.2.6.4
  title: All satellites in view
  statement: >-
    Unless another requirement prevents it, every visible satellite of an augmented core constellation that is
    more than 5° above the station's horizon should be corrected.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test]
  implemented_by: [gbas_ref.ground.corrections:Corrector]
  parameters: {mask_deg: 5}
