- id: B-3.6.3.4
  title: Message block format
  statement: >-
    A message block is a header, a message and a 32-bit CRC. Signed values are in two's complement, and the
    rest are unsigned fixed point, scaled as the tables of 3.6.6 say. Fields go in table order, each least
    significant bit first.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.blocks:encode_message, gbas_ref.vdb.blocks:decode_message]
  parameters:
    # Table B-61
    header_bits: 48
    max_message_bits: 1696
    crc_bits: 32

- id: B-3.6.3.4.1
  title: Message block header
  statement: >-
    The header gives the block identifier (normal or test; other values are reserved), the GBAS ID, the
    message type, and the length of the whole block in bytes. The ID is four capitals, digits or spaces, each
    as its low six IA-5 bits and the rightmost first; an ID of three characters ends in a space.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  interpretation: A receiver may refuse a test block when it decodes it, since it must not use one.
  implemented_by: [gbas_ref.vdb.tables:HEADER, gbas_ref.vdb.codings:Identifier]
  parameters:
    normal_identifier: 0xAA
    test_identifier: 0xFF
    tables:
      # Table B-62
      header:
        - {field: block_identifier, bits: 8}
        - {field: gbas_id, bits: 24, character_bits: 6}
        - {field: message_type, bits: 8}
        - {field: message_length, bits: 8}
  cases:
    - {name: three-character-id, operation: message, sample: type-2, input: {gbas_id: CMJ}}
    - {name: id-with-first-and-last-letters-and-digits, operation: message, sample: type-2, input: {gbas_id: AZ09}}
    - {name: id-with-a-hyphen, operation: message, sample: type-2, input: {gbas_id: TS-K}, forbidden: an ID with a hyphen}
    - {name: id-of-five-characters, operation: message, sample: type-2, input: {gbas_id: TS7KX}, forbidden: an ID of five characters}
    - {name: test-block, operation: message, sample: type-2, input: {block_identifier: 0xFF}, may_reject: true}

- id: B-3.6.3.4.2
  title: Message CRC
  statement: The message CRC is calculated as 3.9 prescribes.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  interpretation: >-
    3.9 is not in our copy. Its CRC is the remainder of x^k M(x) divided by G(x), starting from zero and with
    no final inversion; this reproduces every worked example.
  implemented_by: [gbas_ref.vdb.crc:message_crc]

- id: B-3.6.3.4.2.1
  title: Length of the CRC
  statement: The message CRC has 32 bits.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.crc:message_crc]
  descriptive: [crc_bits]
  parameters: {crc_bits: 32}

- id: B-3.6.3.4.2.2
  title: CRC generator polynomial
  statement: The generator is x^32 + x^31 + x^24 + x^22 + x^16 + x^14 + x^8 + x^7 + x^5 + x^3 + x + 1.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.crc:message_crc]
  parameters: {generator_powers: [32, 31, 24, 22, 16, 14, 8, 7, 5, 3, 1, 0]}

- id: B-3.6.3.4.2.3
  title: CRC information field
  statement: The bits m1 to mn form the polynomial M(x), with m1 as the coefficient of the highest power.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.crc:message_crc]

- id: B-3.6.3.4.2.4
  title: What the CRC covers
  statement: >-
    M(x) is the header and the whole message, without the CRC, in the order sent: m1 is the header's first bit.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.crc:message_crc, gbas_ref.vdb.crc:has_valid_crc]

- id: B-3.6.3.4.2.5
  title: Order of the CRC bits
  statement: The CRC is sent from r1 to r32.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.crc:message_crc]
