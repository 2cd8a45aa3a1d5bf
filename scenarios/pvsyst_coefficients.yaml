format: 1
description: Which Uc and Uv go into PVsyst for a 3 cm duct? Run `thermonet equivalents`.
module: glass_backsheet
mounting: {name: gap, gap: 30 mm, rails: up_slope, rows: 2, tilt: 25, height: 5 m}
weather: sample:greensboro
