- id: B-3.6.4.1
  title: Message types
  statement: GBAS transmits only the message types of Table B-63.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.tables:MESSAGES]
  parameters:
    # Table B-63. Every other number is spare.
    message_types:
      1: Pseudo-range corrections
      2: GBAS-related data
      3: Null message
      4: Final approach segment data
      5: Predicted ranging source availability
      6: Reserved
      7: Reserved for national use
      8: Reserved for tests
      11: Pseudo-range corrections, 30 s smoothing
      101: GRAS pseudo-range corrections
  parts:
    coding: {what: each message has its type's number}
    content: {what: no spare type is broadcast, by: [recording], applies_to: [FAST A, FAST B, FAST C, FAST D]}
