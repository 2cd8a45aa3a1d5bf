format: 1
description: How hot does a module run with no cooling at its back?
module: glass_backsheet
mounting: {name: flush, tilt: 25, height: 5 m}
weather: sample:greensboro
mode: transient
