"""The thermal network: its elements, checks, files and heat balances."""
