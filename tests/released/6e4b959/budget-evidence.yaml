# Written by an analysis, and replaced by the next one in this folder.
format: 1
name: GAST D continuity allocation
class:
- FAST D
claims:
- clause: B-3.6.7.1.3.2
  part: false-exclusion
  document: gbas budget gast-d-continuity.yaml
  status: met
  note: One satellite, over 15 s. Every probability and rate is the budget's own; only the arithmetic is checked. Rates are
    constant, and each is converted to the exposure time before the gates are worked out. Alternatives add. Events that must
    coincide are independent, and none is repaired within the exposure time. A probability with no time, where it must coincide
    with a rate, is taken as one on demand.
  figures:
    false_exclusion_risk:
      value: 2.0e-07
      unit: per 15 s
- clause: B-3.6.7.1.3.2
  part: interruption
  document: gbas budget gast-d-continuity.yaml
  status: met
  note: Failure or false alert, over 15 s. Every probability and rate is the budget's own; only the arithmetic is checked.
    Rates are constant, and each is converted to the exposure time before the gates are worked out. Alternatives add. Events
    that must coincide are independent, and none is repaired within the exposure time. A probability with no time, where it
    must coincide with a rate, is taken as one on demand.
  figures:
    interruption_risk:
      value: 2.0e-06
      unit: per 15 s
