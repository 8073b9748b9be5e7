"""Real GNSS measurements: RINEX files, orbits and clocks, time and geodesy.

Measurements are arrays with a row for each epoch and a column for each satellite, and NaN where there is none.
Times are GPS seconds since 1980-01-06.
"""
