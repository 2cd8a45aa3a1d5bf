"""What does a roof gap cost in energy, within a pvlib ModelChain?"""

from pvlib.location import Location
from pvlib.modelchain import ModelChain
from pvlib.pvsystem import PVSystem

import thermonet as tn

weather = tn.read_weather("sample:greensboro")
data = weather.data.shift(freq="-30min")  # pvlib places the sun at the stamp
location = Location(weather.latitude, weather.longitude, altitude=weather.altitude)
system = PVSystem(
    surface_tilt=30,
    module_parameters={"pdc0": 340, "gamma_pdc": -0.0037},
    inverter_parameters={"pdc0": 340},
)
for mounting in ("rack", "gap"):
    model = tn.pvlib_model(tn.mount("glass_backsheet", mounting), data, label="center")
    chain = ModelChain(system, location, temperature_model=model, aoi_model="physical")
    print(f"{mounting}: {chain.run_model(data).results.ac.sum() / 1000:.0f} kWh")
