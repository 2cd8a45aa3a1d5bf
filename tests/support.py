"""Helpers that several test modules share."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).parent.parent


def shared(name):
    """A file of third-party data beside the checkout; skips the test where it is absent."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"needs third-party data that is not shipped: ../shared/{name}")
    return path


def frame(rows=1, step="1min", start="2021-06-21 12:00", tz="UTC", **columns):
    """Evenly spaced weather; each column is a number or one value a row."""
    index = pd.date_range(start, periods=rows, freq=step, tz=tz)
    return pd.DataFrame({k: np.broadcast_to(v, rows).copy() for k, v in columns.items()}, index)
