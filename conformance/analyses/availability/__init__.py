"""Availability studies."""
