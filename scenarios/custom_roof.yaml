format: 1
description: How hot does a module run when it is bonded to an insulated roof?
module: thin_film
mounting: {name: mountings/warm_roof.yaml, tilt: 15, azimuth: 180, insulation: 150 mm}
weather: sample:greensboro
