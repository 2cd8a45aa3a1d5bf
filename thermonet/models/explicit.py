"""Four short correlations for module temperature, °C."""

import numpy as np

from thermonet.errors import ThermonetError, one_of
from thermonet.models.arguments import Values, model
from thermonet.physics.constants import (
    NOCT_IRRADIANCE,
    NOCT_TEMP_AIR,
    NOCT_WIND_SPEED,
    STC_TEMPERATURE,
)
from thermonet.physics.forced import mcadams

_MOUNTING_FACTORS = {"free": 1.0, "flat_roof": 1.2, "sloped_roof": 1.8, "facade": 2.4}


def _heat_share(alpha_absorption: Values, module_efficiency: Values) -> Values:
    if np.any(module_efficiency >= alpha_absorption):
        raise ThermonetError(
            "module_efficiency must be less than alpha_absorption: "
            "a module cannot convert more light than it absorbs."
        )
    return alpha_absorption - module_efficiency


@model
def duffie_beckman(
    poa_global: Values,
    temp_air: Values,
    wind_speed: Values,
    *,
    noct: Values = 45.0,
    module_efficiency: Values = 0.2,
    alpha_absorption: Values = 0.9,
) -> Values:
    """Cell temperature, °C: the rise at NOCT, scaled by the heat and by McAdams' wind law.

    Source: Duffie and Beckman (2006), as given in Neises (2011). It holds for the mounting in
    which `noct` was measured, and McAdams' law for up to 5 m/s.

    Parameters
    ----------
    poa_global, temp_air, wind_speed
        W/m², °C, and m/s at the module.
    noct
        °C, at 800 W/m², 20 °C, 1 m/s and open circuit.
    module_efficiency, alpha_absorption
        The shares of `poa_global` that become electricity, and that are absorbed.
    """
    heat = poa_global * _heat_share(alpha_absorption, module_efficiency)
    scale = (
        heat / (alpha_absorption * NOCT_IRRADIANCE) * mcadams(NOCT_WIND_SPEED) / mcadams(wind_speed)
    )
    return temp_air + (noct - NOCT_TEMP_AIR) * scale


@model
def skoplaki(
    poa_global: Values, temp_air: Values, wind_speed: Values, *, mounting: str = "free"
) -> Values:
    """Cell temperature, °C: T_a + ω·0.32 G / (8.91 + 2 u).

    Source: Skoplaki, Boudouvis and Palyvos (2008). It has no free convection and no sky, so it
    needs some wind and some sun.

    Parameters
    ----------
    poa_global, temp_air, wind_speed
        W/m², °C, and m/s in the free stream.
    mounting
        "free" (ω = 1), "flat_roof" (1.2), "sloped_roof" (1.8) or "facade" (2.4).
    """
    one_of("mounting", mounting, _MOUNTING_FACTORS)
    return temp_air + _MOUNTING_FACTORS[mounting] * 0.32 * poa_global / (8.91 + 2 * wind_speed)


@model
def tamizhmani(poa_global: Values, temp_air: Values, wind_speed: Values) -> Values:
    """Module temperature, °C: 0.943 t_a + 0.028 G − 1.528 u + 4.3.

    Source: TamizhMani et al. (2003), as given in Kaplanis, Kaplani and Kaldellis (2021). It is a
    regression for open racks by day; in strong wind it falls below the air without limit.

    Parameters
    ----------
    poa_global, temp_air, wind_speed
        W/m², °C and m/s.
    """
    return 0.943 * temp_air + 0.028 * poa_global - 1.528 * wind_speed + 4.3


@model
def mattei(
    poa_global: Values,
    temp_air: Values,
    wind_speed: Values = 1.0,
    *,
    u_c: Values = 25.3,
    u_v: Values = 0.0,
    module_efficiency: Values = 0.12,
    gamma_pdc: Values = -0.0045,
    alpha_absorption: Values = 0.9,
) -> Values:
    """Cell temperature, °C, from a heat balance in which efficiency falls with temperature.

    Source: Mattei et al. (2006), with the values of Bardhi et al. (2012), table IV, which are for
    an open rack at 1 m/s.

    Parameters
    ----------
    poa_global, temp_air, wind_speed
        W/m², °C and m/s. The wind has no effect unless `u_v` is given.
    u_c, u_v
        The loss coefficient is u_c + u_v·wind_speed, W/m²K.
    module_efficiency, gamma_pdc
        At 25 °C, and its relative change, 1/K.
    alpha_absorption
        The share of `poa_global` that is absorbed.
    """
    loss = u_c + np.where(u_v > 0, u_v * wind_speed, 0.0)
    slope = gamma_pdc * module_efficiency * poa_global
    if np.any(loss + slope <= 0):
        raise ThermonetError(
            "The module has no steady temperature: its heat grows faster with temperature than "
            "its loss. Raise u_c."
        )
    heat = poa_global * _heat_share(alpha_absorption, module_efficiency)
    return (loss * temp_air + heat + slope * STC_TEMPERATURE) / (loss + slope)
