"""A grid of parameters over many weathers, in parallel and resumable."""
