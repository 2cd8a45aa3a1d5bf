format: 1
description: How much heat does a PV/T collector give to water that enters at 15 °C?
module: glass_backsheet
mounting: {name: pvt_liquid, mass_flow: 0.03 kg/s, temp_inlet: 15 °C, tilt: 35}
weather: sample:greensboro
mode: transient
