"""Arithmetic that works alike on numbers, arrays and symbols, so that a law is written once."""
