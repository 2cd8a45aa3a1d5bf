format: 1
name: stored
module: {name: module.yaml, width: 50 cm}
mounting: {name: mounting.yaml, tilt: 20, depth: 40 mm, nodes: lumped, physics: neises}
weather: {file: weather.csv, label: end, timezone: UTC+1, columns: {G: poa_global}, units: {temp_air: K}}
mode: transient
