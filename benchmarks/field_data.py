"""The measured sets in ../shared/field, as a user would enter them."""

import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import thermonet as tn

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "field"


@dataclass
class FieldSet:
    name: str
    facts: pd.Series
    weather: tn.Weather
    measured: pd.Series
    """Back temperature in the rows that count; NaN elsewhere."""
    half: pd.Series

    @property
    def site(self):
        """Sets within half a degree of latitude share their climate, and count as one site."""
        return round(2 * self.facts.latitude)

    def network(self, mounting="rack", **options):
        module = tn.load_module(
            "glass_backsheet", **given(self.facts, "length", "width", "efficiency")
        )
        return tn.mount(module, mounting, **given(self.facts, "tilt", "azimuth"), **options)

    def errors(self, network, rows=slice(None)):
        modelled = tn.simulate(network, self.weather, detail=False).temp_module
        return (modelled - self.measured)[rows].dropna().to_numpy()


def given(facts, *names):
    return {name: facts[name] for name in names if pd.notna(facts[name])}


def rmse(errors):
    return float(np.sqrt(np.mean(np.square(errors))))


def rack_sets():
    if not FOLDER.is_dir():
        sys.exit("This needs third-party data that is not shipped: ../shared/field")
    sites = pd.read_csv(FOLDER / "sites.csv", index_col="name").query("mounting == 'rack'")
    for name, facts in sites.iterrows():
        data = pd.read_csv(FOLDER / f"{name}.csv", index_col="time")
        data.index = pd.to_datetime(data.index, utc=True)
        site = given(facts, "label", "latitude", "longitude", "altitude", "wind_height")
        weather = tn.Weather(data.drop(columns=["temp_module", "score", "half"]), **site)
        yield FieldSet(name, facts, weather, data.temp_module.where(data.score == 1), data.half)
