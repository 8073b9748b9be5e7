"""The one physical world of stations and aircraft: orbits, signal paths, front ends and a flight.

Unlike the rest of this package, its arrays have a column for each satellite of the simulated sky, in that sky's order.
"""
