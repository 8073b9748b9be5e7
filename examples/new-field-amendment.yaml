# An invented proposal, which shows how an amendment adds a field to a message.
format: 1
title: The VDB antenna's height in Type 2

change:
  - id: B-3.6.6
    # Row 5 of Table B-71, counting from 0, is the five spare bits after the magnetic variation.
    parameters.tables.type-2.5: {spare: null, field: antenna_height_m, bits: 5, low: 0, high: 60, step: 2, default: 0}
