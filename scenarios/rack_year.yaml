format: 1
description: How hot does a module on an open rack run over a year?
module: glass_backsheet
mounting: {name: rack, tilt: 30, azimuth: 180}
weather: sample:greensboro
mode: transient
