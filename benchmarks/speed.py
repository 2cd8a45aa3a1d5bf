"""Speed as ratios within one run, in CPU time on one core: `make bench`."""

import platform
import time

import pvlib
from workloads import cpu_seconds, rough_minutes

import thermonet as tn

# Fuentes' model is a Python loop, so its cost a row does not depend on the number of rows.
FUENTES_ROWS = 30_000


def main():
    year = rough_minutes()
    part = year.iloc[:FUENTES_ROWS]

    def fuentes():
        pvlib.temperature.fuentes(part.poa_global, part.temp_air, part.wind_speed, 45)

    rack = tn.mount("glass_backsheet", "rack")
    tn.simulate(rack, year.iloc[:10])
    print(f"{platform.machine()}, Python {platform.python_version()}, pvlib {pvlib.__version__}")
    yardstick = cpu_seconds(fuentes) / FUENTES_ROWS
    ours = cpu_seconds(lambda: tn.simulate(rack, year)) / len(year)
    print(f"fuentes {yardstick * 1e6:.1f} µs a row; rack {ours * 1e6:.2f}")
    print(f"Rack, transient: {yardstick / ours:.0f} times as fast")
    start = time.process_time()
    tn.simulate(tn.mount("glass_glass", "integrated", nodes=3, physics="neises"), year.iloc[:10])
    print(f"A network never seen before: {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    main()
