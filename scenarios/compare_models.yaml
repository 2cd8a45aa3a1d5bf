format: 1
description: How much does the choice of temperature model change a year's yield?
module: glass_backsheet
mounting: {name: rack, tilt: 30, azimuth: 180}
weather: sample:greensboro
compare:
  mcadams: {forced: mcadams}
  faiman: pvlib_faiman
  sapm: sapm
  pvsyst: pvsyst
  noct_45: {model: ross, noct: 45}
