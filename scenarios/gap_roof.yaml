format: 1
description: How hot does an array run 100 mm above an insulated roof?
module: glass_backsheet
mounting: {name: gap, gap: 100 mm, rails: up_slope, roof: layered, rows: 2, columns: 6, tilt: 25, height: 5 m}
weather: sample:greensboro
mode: transient
