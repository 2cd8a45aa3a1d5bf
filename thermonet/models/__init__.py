"""Published models of module temperature that are one equation, as plain functions.

Each takes numbers, arrays or Series and returns the same kind. NaN in a row gives NaN in that row.
"""

from thermonet.models.catalogue import MODELS
from thermonet.models.compact import kaplanis, kaplanis_power
from thermonet.models.explicit import duffie_beckman, mattei, skoplaki, tamizhmani

__all__ = [
    "MODELS",
    "duffie_beckman",
    "kaplanis",
    "kaplanis_power",
    "mattei",
    "skoplaki",
    "tamizhmani",
]
