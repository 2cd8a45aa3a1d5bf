format: 1
description: How much heat does a fan draw from behind a roof of modules in a year?
module: glass_backsheet
mounting: {name: bipvt, gap: 50 mm, mass_flow: 0.05 kg/s, rows: 3, segments: 3, tilt: 35, height: 5 m}
weather: sample:greensboro
mode: transient
