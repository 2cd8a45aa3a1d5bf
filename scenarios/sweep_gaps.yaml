format: 1
description: How do the gap and the tilt change the heat and the yield of a roof array?
module: glass_backsheet
mounting: {name: gap, rails: up_slope, rows: 2, columns: 6, height: 5 m}
weather: sample:greensboro
sweep:
  gap: [30 mm, 60 mm, 100 mm, 200 mm]
  tilt: [15, 35]
