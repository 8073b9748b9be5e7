- id: B-3.6.7.4.1.1
  title: Slot group definition
  statement: Type 2 carries additional data block 4, whose slot group names the slots assigned to the station.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {authentication: true}
  verification: [recording]
  implemented_by: [gbas_ref.ground.station_data:type_2]

- id: B-3.6.7.4.1.2
  title: Type 2 in the SSID's slot
  statement: Every Type 2 message goes in the slot that the station's SSID names.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {authentication: true}
  verification: [recording]
  implemented_by: [gbas_ref.ground.schedule:Scheduler]

- id: B-3.6.7.4.1.3
  title: Slot occupancy
  statement: The station fills 95% or more of every assigned slot, with Type 3 messages where it needs them.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {authentication: true}
  verification: [recording, test]
  interpretation: >-
    Occupancy runs from the start of the burst to its last information symbol, so 95% of 62.5 ms takes 217 bytes of
    application data. A burst of 213 to 216 bytes has no room for a Type 3 message, and passes with a remark. An
    assigned slot that stays empty while the station's other slots are heard without loss counts as unfilled, so
    record where every antenna of the station is heard. By the note to B-3.6.7.3.1.1, the slots stay filled after
    the broadcast monitor has stopped the corrections.
  implemented_by: [gbas_ref.ground.schedule:Scheduler]
  parameters:
    occupancy: {at_least: 95, unit: "%"}

- id: B-3.6.7.4.1.4
  title: First letter of the path identifier
  statement: The reference path identifier of every FAS block that the station broadcasts starts with the letter that stands for its SSID.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {authentication: true, type-4: true}
  verification: [recording]
  implemented_by: [gbas_ref.ground.station_data:type_4_messages]
  parameters:
    letter_by_ssid: {0: A, 1: X, 2: Z, 3: J, 4: C, 5: V, 6: P, 7: T}

- id: B-3.6.7.4.2.1
  title: Path identifiers without authentication
  statement: A station without authentication starts no reference path identifier with A, X, Z, J, C, V, P or T.
  level: shall
  applies_to: [FAST A, FAST B, FAST C]
  when: {authentication: false, type-4: true}
  verification: [recording]
  parameters:
    forbidden_letters: [A, X, Z, J, C, V, P, T]
