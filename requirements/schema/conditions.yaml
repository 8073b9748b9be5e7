# What a clause can depend on besides the class. `settled` gives the classes that fix a condition.
# A condition that nothing settles counts as possibly true and possibly false, so its clauses apply.
gps:
  meaning: GPS ranging sources are used (G1). Assumed unless a full designation says otherwise.
sbas:
  meaning: SBAS ranging sources are used (G2).
glonass:
  meaning: GLONASS ranging sources are used (G3).
positioning:
  meaning: The GBAS positioning service is provided or used.
elliptical:
  meaning: The broadcast is elliptically polarized (GBAS/E).
gast-a-or-b:
  meaning: An approach is served or flown with GAST A or B.
  settled: {FAST A: true, FAST B: true, GAEC A: true, GAEC B: true, GAEC C: false, GAEC D: false}
gast-c-or-d:
  meaning: The station serves an approach with GAST C or D.
  settled: {FAST C: true, FAST D: true}
autoland:
  meaning: The station serves an approach with automatic landing and rollout.
  settled: {FAST D: true}
authentication:
  meaning: The VDB authentication protocols are supported.
  settled: {FAST D: true, GAEC A: false, GAEC B: false, GAEC C: false, GAEC D: true}
type-1:
  meaning: Type 1 messages are broadcast or used.
  settled: {FAST B: true, FAST C: true, FAST D: true, GAEC B: true, GAEC C: true, GAEC D: true}
type-101:
  meaning: Type 101 messages are broadcast or used.
  settled: {FAST B: false, FAST C: false, FAST D: false}
type-3:
  meaning: Type 3 messages are broadcast.
  settled: {FAST D: true}
type-4:
  meaning: Type 4 messages are broadcast or used.
  settled: {FAST B: true, FAST C: true, FAST D: true, GAEC B: true, GAEC C: true, GAEC D: true}
type-5:
  meaning: Type 5 messages are broadcast.
block-1:
  meaning: Additional data block 1 is broadcast or used.
  settled: {FAST D: true, GAEC A: true, GAEC B: true, GAEC C: true, GAEC D: true}
block-2:
  meaning: Additional data block 2 is broadcast or used.
  settled: {GAEC A: true, GAEC B: true, GAEC C: false, GAEC D: true}
linked-pairs:
  meaning: Corrections can come as a linked pair of messages.
  settled: {GAEC A: true, GAEC B: true, GAEC C: true, GAEC D: true}
multi-frequency-gras:
  meaning: The station is part of a GRAS that broadcasts on more than one frequency.
gras:
  meaning: The station is part of a GRAS.
sbas-fas:
  meaning: The station's FAS data is also for use with SBAS.
database:
  meaning: The receiver takes FAS data from an on-board database.
