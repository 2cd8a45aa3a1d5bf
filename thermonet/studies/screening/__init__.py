"""Flagging doubtful rows of measured data."""
