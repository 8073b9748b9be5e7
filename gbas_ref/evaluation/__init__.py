"""The reference station and receiver on whole files of real measurements, and the figures that result.

This is the batch form of `gbas_ref.ground` and `gbas_ref.airborne` for GAST A to C, and is tested equal to them.
"""
