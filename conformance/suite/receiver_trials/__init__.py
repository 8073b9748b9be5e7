"""The airborne scenarios, chained into flights in a physical world and judged from a receiver's log."""
