format: 1
description: How hot does the west side of an east-west array run?
module: glass_backsheet
mounting: {name: east_west, tilt: 10, azimuth: 270}
weather: sample:greensboro
mode: transient
