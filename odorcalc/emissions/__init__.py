"""Estimates of what a facility releases, after the PRTR manual, and advice on treating it. Never a verdict."""
