"""Budgets of risk, of touchdown distance and of radio power."""
