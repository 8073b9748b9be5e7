- id: B-3.6.3.2
  title: Burst organization
  statement: >-
    A burst has the elements of Table B-60. It is built in this order: the application data, the training
    sequence FEC, the application FEC, and then scrambling.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.bursts:encode_burst, gbas_ref.vdb.bursts:decode_burst]
  interpretation: >-
    A receiver that cannot decode an undamaged burst fails every clause of the burst's coding, since its answer
    does not tell which stage is at fault. A station's wrong burst fails this clause and those of its wrong elements.
  descriptive: [element_bits.synchronization, max_fill_bits]
  parameters:
    # Table B-60
    element_bits: {power_stabilization: 15, synchronization: 48, ssid: 3, transmission_length: 17, training_fec: 5, application_fec: 48}
    max_application_data_bits: 1776
    max_fill_bits: 2

- id: B-3.6.3.2.1
  title: Synchronization and ambiguity resolution
  statement: The synchronization field is a fixed word of 48 bits.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.bursts:SYNCHRONIZATION]
  parameters:
    # The rightmost bit is sent first.
    word: "010 001 111 101 111 110 001 100 011 101 100 000 011 110 010 000"

- id: B-3.6.3.3.1
  title: Station slot identifier
  statement: >-
    The SSID is the number of the first slot assigned to the station, from 0 for A to 7 for H, sent least
    significant bit first.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.bursts:training_word, gbas_ref.vdb.bursts:decode_training]
  parameters: {slots: ABCDEFGH}
  parts:
    coding: {what: the coding of the SSID}
    first-slot: {what: the SSID names the station's first slot, by: [recording], applies_to: [FAST A, FAST B, FAST C, FAST D]}

- id: B-3.6.3.3.2
  title: Transmission length
  statement: >-
    The transmission length counts the bits of the application data and the application FEC together, and is
    sent least significant bit first.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.bursts:encode_burst, gbas_ref.vdb.bursts:decode_training]

- id: B-3.6.3.3.3
  title: Training sequence FEC
  statement: >-
    Five parity bits of a (25, 20) block code protect the SSID and the transmission length. They are those
    twenty bits times the transpose of the parity matrix, and P1 is sent first.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.training_fec:training_fec, gbas_ref.vdb.training_fec:correct_training]
  interpretation: >-
    The matrix is lost from our copy and restored from the 2006 Annex; it reproduces all eight worked
    examples. It flags 66 of the 300 double errors, so the 75 of the clause's note is not tested. Only that
    note speaks of correcting errors, so a receiver that corrects none does not fail; but nothing then shows
    that it knows the code, so it is partial.
  parameters:
    # Rows P1 to P5; columns SSID1 to SSID3, then TL1 to TL17
    parity_matrix:
      - "00000000111111111111"
      - "00111111000011111111"
      - "11000111001100001111"
      - "11011011010100110011"
      - "01101001111001010101"

- id: B-3.6.3.3.4
  title: Application data
  statement: The application data is one or more message blocks, end to end, with nothing added.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.blocks:split_blocks]

- id: B-3.6.3.3.5
  title: Application FEC
  statement: A systematic, fixed-length Reed-Solomon (255, 249) code protects the application data.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.reed_solomon:application_fec, gbas_ref.vdb.reed_solomon:correct_application_data]
  interpretation: >-
    Only a note speaks of correcting three symbols, so a receiver that corrects fewer does not fail this clause
    or those below it; but nothing then shows that it knows the code, so it is partial.
  descriptive: [code_length]
  parameters: {code_length: 255, data_length: 249}

- id: B-3.6.3.3.5.1
  title: Reed-Solomon field
  statement: The code's field is defined by the primitive polynomial x^8 + x^7 + x^2 + x + 1.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.reed_solomon:_FIELD_POLYNOMIAL]
  parameters: {primitive_powers: [8, 7, 2, 1, 0]}

- id: B-3.6.3.3.5.2
  title: Reed-Solomon generator
  statement: The generator polynomial has the roots α^120 to α^125, where α is a root of the field's polynomial.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.reed_solomon:_FIRST_ROOT]
  parameters:
    first_root: 120
    last_root: 125
    # The power of α in each coefficient, from x^5 down to x^0
    coefficient_powers: [176, 186, 244, 176, 156, 225]

- id: B-3.6.3.3.5.3
  title: Reed-Solomon data
  statement: >-
    The application data is taken in 8-bit symbols, the first (the message block identifier) as the highest
    coefficient. Data shorter than 249 bytes is extended at its end with zeros, which are not sent.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.reed_solomon:check_symbols]
  descriptive: [symbol_bits]
  parameters: {symbol_bits: 8, virtual_fill: 0}

- id: B-3.6.3.3.5.4
  title: Reed-Solomon check symbols
  statement: The six check symbols are the remainder of x^6 times the data polynomial, divided by the generator.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.reed_solomon:check_symbols]
  parameters: {check_symbols: 6}

- id: B-3.6.3.3.5.5
  title: Order of the check symbols
  statement: >-
    The check symbols follow the application data from b0 to b5, each sent most significant bit first.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.reed_solomon:application_fec]

- id: B-3.6.3.3.6.1
  title: What is scrambled
  statement: >-
    Everything from the SSID to the end of the application FEC is exclusive-ORed with the output of a
    15-stage pseudo-noise generator. The fill bits may have any value, scrambled or not.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.scrambler:scramble]

- id: B-3.6.3.3.6.2
  title: The scrambler
  statement: >-
    The scrambler's taps follow 1 + x + x^15 and it shifts once for each bit. It starts every burst from a fixed
    state, and its first output is taken before the first shift.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.scrambler:scrambler_sequence]
  interpretation: Each output is stage 1 exclusive-ORed with stage 15, and is then shifted into stage 1.
  parameters:
    taps: [1, 15]
    # Stage 1 is on the left.
    initial_state: "1101 0010 1011 001"
