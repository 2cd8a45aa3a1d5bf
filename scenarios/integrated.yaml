format: 1
description: How hot does a module run as the roof of a room kept at 22 °C?
module: glass_backsheet
mounting: {name: integrated, tilt: 25, height: 5 m, temp_indoor: 22 °C}
weather: sample:greensboro
mode: transient
