format: 1
description: What gap keeps a roof array's T98 within 70 °C? Run `thermonet standoff`.
module: glass_backsheet
mounting: {name: gap, gap: 20 mm, rails: up_slope, rows: 3, columns: 6, tilt: 25, height: 5 m}
weather: sample:greensboro
limit: 70 °C
