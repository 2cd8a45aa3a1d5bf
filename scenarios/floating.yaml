format: 1
description: How hot does a module run on floats over water at 18 °C?
module: glass_backsheet
mounting: {name: floating, tilt: 12, temp_water: 18 °C}
weather: sample:greensboro
mode: transient
