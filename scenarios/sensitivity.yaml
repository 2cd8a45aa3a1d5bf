format: 1
description: Which inputs matter most on a rack? Run `thermonet sensitivity`.
module: glass_backsheet
mounting: {name: rack, tilt: 30, azimuth: 180}
weather: sample:greensboro
uncertainty:   # for --samples 100
  emissivity_front: {uniform: [0.84, 0.95]}
  forced_factor: {normal: [1, 0.15]}
  temp_sky: {shift: {normal: [0, 3]}}
