"""The compact model of Kaplanis, Kaplani and Kaldellis (2021), Renewable Energy.

doi:10.1016/j.renene.2021.08.124. Equation numbers are the paper's. SOC stands for its standard
operating conditions: 800 W/m², 20 °C and still air.
"""

import numpy as np

from thermonet.errors import ThermonetError
from thermonet.models.arguments import Values, model
from thermonet.physics.constants import STC_IRRADIANCE
from thermonet.physics.electrical import logarithmic
from thermonet.wording import brief

_SOC_IRRADIANCE = 800.0
_STILL_AIR_ROSS = 0.0375  # m²K/W; the text once misprints 0.0347
_SOC_TEMPERATURE = 20 + _STILL_AIR_ROSS * _SOC_IRRADIANCE
_FORCED_FROM = 1.5  # m/s
# The module to which the wind function was fitted.
_FITTED_EFFICIENCY = 0.095
_FITTED_DEGRADATION = 0.09
_FITTED_TILT = 38.0
# Eq. A.5 divides by the irradiance, so it is held below the least that the authors measured.
_LEAST_IRRADIANCE = 94.0


def _heat_factor(efficiency_gain: Values) -> Values:
    """What becomes electricity does not become heat."""
    return 1 - efficiency_gain / (1 - _FITTED_EFFICIENCY)


def _loss_factor(warming: Values, surface_tilt: Values) -> Values:
    """Eq. 23 and A.6: free convection and radiation grow with temperature and tilt."""
    gain = (0.065 + 0.062) * warming + (0.0195 - 0.0074) * (surface_tilt - _FITTED_TILT)
    return 1 - gain * _STILL_AIR_ROSS / (1 - _FITTED_EFFICIENCY)


@model
def kaplanis(
    poa_global: Values,
    temp_air: Values,
    wind_speed: Values,
    *,
    surface_tilt: Values = _FITTED_TILT,
    module_efficiency: Values = None,
    age: Values = None,
    degradation_rate: Values = 0.008,
    bipv: bool = False,
    gamma_pdc: Values = -0.005,
    delta_pdc: Values = 0.11,
    air_warming: Values = 0.015,
) -> Values:
    """Back temperature, °C: T_a + f·G, with f corrected for the conditions and for the module.

    Source: Kaplanis, Kaplani and Kaldellis (2021), eq. 19-25 and appendix. Fitted to clear days
    of 94 to 1104 W/m², 4 to 37 °C and 0 to 8.5 m/s. It steps at 1.5 m/s, as published.

    Parameters
    ----------
    poa_global, temp_air, wind_speed
        W/m², °C, and m/s at the module.
    surface_tilt
        Degrees from horizontal. It counts below 1.5 m/s only.
    module_efficiency
        At 1000 W/m² and 25 °C. None leaves the technology factor at 1, as for the authors' module.
    age, degradation_rate
        Years in the field, and the share of power lost in each. None leaves the factor at 1.
    bipv
        True where no wind reaches the back: f grows by 1.18 below 1.5 m/s, and else by 1.35.
    gamma_pdc, delta_pdc
        The relative change of efficiency with temperature, 1/K, and with ln(G/1000).
    air_warming
        How the air warms with sunlight at the site, K per W/m². The paper gives 0.01 to 0.02.
    """
    if not isinstance(bipv, bool | np.bool_):
        raise ThermonetError(f"bipv must be True or False, not {brief(bipv)}.")
    by_wind = (_STILL_AIR_ROSS + 0.0081 * wind_speed) / (
        1 + 0.2653 * wind_speed + 0.0492 * wind_speed**2
    )
    is_free = wind_speed < _FORCED_FROM
    warming = temp_air + by_wind * poa_global - _SOC_TEMPERATURE

    # Eq. A.5 needs f itself; the paper takes a first estimate from the temperature term alone.
    by_heat = _FITTED_EFFICIENCY * gamma_pdc * warming
    estimate = by_wind * _heat_factor(by_heat)
    light = np.maximum(poa_global, _LEAST_IRRADIANCE)
    slope = delta_pdc / light + gamma_pdc * (estimate + air_warming)
    by_light = _FITTED_EFFICIENCY * slope * (light - _SOC_IRRADIANCE)

    ross = by_wind * _heat_factor(by_heat + by_light)
    ross = ross * np.where(is_free, _loss_factor(warming, surface_tilt), 1.0)
    if age is not None:
        if np.any(degradation_rate * age > 1):
            raise ThermonetError("age × degradation_rate is the share of power lost: at most 1.")
        extra_loss = degradation_rate * age - _FITTED_DEGRADATION
        ross = ross * _heat_factor(-_FITTED_EFFICIENCY * extra_loss)
    if module_efficiency is not None:
        power = logarithmic(
            _SOC_IRRADIANCE, _SOC_TEMPERATURE, module_efficiency, gamma_pdc, delta_pdc
        )
        at_soc = power / _SOC_IRRADIANCE
        ross = ross * _heat_factor(at_soc - _FITTED_EFFICIENCY)
    if np.any(ross <= 0):
        raise ThermonetError(
            "Kaplanis' corrections exceed the whole temperature rise. "
            "Check that poa_global is in W/m² and that module_efficiency is a fraction."
        )
    if bipv:
        ross = ross * np.where(is_free, 1.18, 1.35)
    return temp_air + ross * poa_global


@model
def kaplanis_power(
    poa_global: Values,
    temp_module: Values,
    pdc0: Values,
    *,
    gamma_pdc: Values = -0.005,
    delta_pdc: Values = 0.11,
    degradation: Values = 0.0,
    losses: Values = 0.0,
) -> Values:
    """Power, W, and never less than 0.

    Source: Kaplanis, Kaplani and Kaldellis (2021), eq. 26; tested there from 94 to 1104 W/m².

    Parameters
    ----------
    poa_global, temp_module
        W/m², and °C as from `kaplanis`.
    pdc0
        W, when new, at 1000 W/m² and 25 °C.
    gamma_pdc, delta_pdc
        The relative change of efficiency with temperature, 1/K, and with ln(G/1000). The paper
        gives 0.085 for single-crystal cells and 0.11 for polycrystalline ones.
    degradation, losses
        The shares of power lost to ageing, and in power conditioning.
    """
    rating = pdc0 * (1 - degradation) * (1 - losses) / STC_IRRADIANCE
    return logarithmic(np.maximum(poa_global, 0.0), temp_module, rating, gamma_pdc, delta_pdc)
