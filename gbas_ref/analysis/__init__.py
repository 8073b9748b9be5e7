"""Analyses of availability, risk and measured data."""
