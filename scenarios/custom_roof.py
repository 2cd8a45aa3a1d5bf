"""The mounting of custom_roof.yaml, built in Python."""

import thermonet as tn

# A flush mounting has the front face and nothing behind it.
network = tn.mount(tn.load_module("thin_film"), "flush", tilt=15, azimuth=180)
network.add_stack(
    "roof",
    [
        {"material": "plywood", "thickness": "18 mm"},
        {"material": "mineral_wool", "thickness": "150 mm"},
    ],
)
network.add_boundary("attic", temperature="temp_indoor")
network.connect("module.back", "roof.front", tn.Contact(0.05))
network.connect("roof.back", "attic", tn.Convection(wind=0))
network.connect("roof.back", "attic", tn.Radiation())

result = tn.simulate(network, tn.read_weather("sample:greensboro"))
print(f"Peak cell temperature: {result.temp_cell.max():.1f} °C")
