- id: B-3.6.1
  title: Subsystems
  statement: >-
    GBAS has a ground subsystem and an aircraft subsystem. The ground sends data and corrections for the GNSS
    ranging signals to the aircraft over a digital VHF broadcast. The ground part of a GRAS is one or more
    GBAS ground subsystems.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [inspection]

- id: B-3.6.1.1
  title: Service types
  statement: A ground subsystem supports approach service, the positioning service, or both.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [inspection, recording]

- id: B-3.6.1.2
  title: What a ground subsystem complies with
  statement: >-
    Every ground subsystem meets 3.6.1 to 3.6.4, 3.6.6 and 3.6.7, except where a clause says otherwise.
    FAST D meets everything asked of FAST C as well as its own requirements.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test, recording, measurement, analysis, inspection]
  interpretation: >-
    Where FAST D has a rule of its own (its column of Table B-75A, its GCID), that rule replaces the one for
    FAST C. A designation with several letters is judged as its highest class.
  follows: [B-3.6.1, B-3.6.2, B-3.6.3, B-3.6.4, B-3.6.6, B-3.6.7]
