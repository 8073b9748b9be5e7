"""Judging a station from a recording: one pass makes a survey, and the checks read it."""
