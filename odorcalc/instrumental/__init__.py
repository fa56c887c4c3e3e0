"""Concentrations from an instrument's readings: Notification 9 of 1972."""
