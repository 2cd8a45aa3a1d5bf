"""From a network's heat balances to a Result, by the compiled engine or by SciPy."""
