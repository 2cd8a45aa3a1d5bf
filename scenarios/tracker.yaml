format: 1
description: How hot does a bifacial module run on a single-axis tracker?
module: glass_glass
mounting: {name: tracker, gcr: 0.35, max_angle: 60}
weather: sample:greensboro
mode: transient
