"""The steps of a circuit diagram: what to show, where it goes, its symbols and the sheet."""
