"""Every single-equation model by name: `MODELS[name](poa_global, temp_air, wind_speed)`, °C.

pvlib's models are called, and take pvlib's own keywords as options.
"""

import inspect
from collections.abc import Callable
from typing import Any

import pandas as pd

from thermonet.errors import ThermonetError
from thermonet.models.arguments import Values, as_arrays, bind
from thermonet.models.compact import kaplanis
from thermonet.models.explicit import duffie_beckman, mattei, skoplaki, tamizhmani

_SAPM_MOUNTING = "open_rack_glass_polymer"


def _call(name: str, weather: tuple[Values, Values, Values], options: dict[str, Any]) -> Values:
    from pvlib import temperature  # slow to import

    function = getattr(temperature, name)
    declared = inspect.signature(function).parameters
    defaults = temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"][_SAPM_MOUNTING]
    given = {key: value for key, value in defaults.items() if key in declared} | options
    arguments = bind(function, *weather[: 3 if "wind_speed" in declared else 2], **given)
    as_arrays(function, arguments)
    try:
        return function(**arguments)
    except (TypeError, ValueError, ArithmeticError) as error:
        raise ThermonetError(f"pvlib's {name} failed: {error}") from error


def pvlib_faiman(
    poa_global: Values, temp_air: Values, wind_speed: Values, **options: Any
) -> Values:
    """Faiman's module temperature, by pvlib."""
    return _call("faiman", (poa_global, temp_air, wind_speed), options)


def sapm(poa_global: Values, temp_air: Values, wind_speed: Values, **options: Any) -> Values:
    """King's back temperature, by pvlib; glass and polymer on an open rack."""
    return _call("sapm_module", (poa_global, temp_air, wind_speed), options)


def sapm_cell(poa_global: Values, temp_air: Values, wind_speed: Values, **options: Any) -> Values:
    """King's cell temperature, by pvlib; glass and polymer on an open rack."""
    return _call("sapm_cell", (poa_global, temp_air, wind_speed), options)


def ross(poa_global: Values, temp_air: Values, wind_speed: Values, **options: Any) -> Values:
    """Ross' cell temperature, by pvlib; a NOCT of 45 °C, and no effect of wind."""
    defaults = {} if "k" in options else {"noct": 45.0}
    return _call("ross", (poa_global, temp_air, wind_speed), defaults | options)


def pvsyst(poa_global: Values, temp_air: Values, wind_speed: Values, **options: Any) -> Values:
    """PVsyst's cell temperature, by pvlib; free-standing."""
    return _call("pvsyst_cell", (poa_global, temp_air, wind_speed), options)


def fuentes(poa_global: Values, temp_air: Values, wind_speed: Values, **options: Any) -> Values:
    """Fuentes' transient cell temperature, by pvlib; an installed NOCT of 45 °C."""
    weather = (poa_global, temp_air, wind_speed)
    if not all(isinstance(getattr(each, "index", None), pd.DatetimeIndex) for each in weather):
        raise ThermonetError("Fuentes' model is transient: give it Series indexed by time.")
    index = poa_global.index
    if not all(each.index.equals(index) for each in weather):
        raise ThermonetError("The Series have different indexes: align them first.")
    # pvlib would carry one missing value into every later row.
    whole = (poa_global.notna() & temp_air.notna() & wind_speed.notna()).to_numpy()
    if whole.sum() < 2:
        raise ThermonetError("Fuentes' model needs at least two rows with no missing value.")
    # pvlib's result takes the type of the irradiance, so integers would truncate it.
    light, air, wind = (each[whole] * 1.0 for each in weather)
    # A typical year jumps back between months, which pvlib would take as a negative step.
    steps = pd.Series(light.index).diff()
    forward = steps > pd.Timedelta(0)
    if not forward.any():
        raise ThermonetError("Fuentes' model needs times that increase.")
    elapsed = steps.where(forward, steps[forward].median()).cumsum()
    clock = pd.DatetimeIndex(pd.Timestamp(0) + elapsed)
    light, air, wind = (each.set_axis(clock) for each in (light, air, wind))
    solved = _call("fuentes", (light, air, wind), {"noct_installed": 45.0} | options)
    result = pd.Series(float("nan"), index)
    result[whole] = solved.to_numpy()
    return result


MODELS: dict[str, Callable[..., Values]] = {
    function.__name__: function
    for function in (
        kaplanis,
        duffie_beckman,
        skoplaki,
        tamizhmani,
        mattei,
        pvlib_faiman,
        sapm,
        sapm_cell,
        ross,
        pvsyst,
        fuentes,
    )
}
