"""Speed as ratios within one run, in CPU time on one core: `make bench`."""

import platform
import time

import pvlib
from workloads import cpu_seconds, rough_minutes

import thermonet as tn

# Fuentes' model is a Python loop, so its cost a row does not depend on the number of rows.
FUENTES_ROWS = 30_000
YEAR = rough_minutes()


def fuentes():
    part = YEAR.iloc[:FUENTES_ROWS]
    pvlib.temperature.fuentes(part.poa_global, part.temp_air, part.wind_speed, 45)


def seconds_a_row(network, weather=YEAR, **options):
    tn.simulate(network, weather.iloc[:10], **options)
    return cpu_seconds(lambda: tn.simulate(network, weather, **options)) / len(weather)


def main():
    print(f"{platform.machine()}, Python {platform.python_version()}, pvlib {pvlib.__version__}")
    yardstick = cpu_seconds(fuentes) / FUENTES_ROWS
    print(f"fuentes: {yardstick * 1e6:.1f} µs a row")
    for mounting in ("rack", "gap"):
        ours = seconds_a_row(tn.mount("glass_backsheet", mounting))
        print(f"{mounting}: {ours * 1e6:.2f} µs a row, {yardstick / ours:.0f} times as fast")
    month = YEAR.iloc[:43_200]
    costs = [
        seconds_a_row(tn.mount("glass_backsheet", "gap", segments=n), month) for n in (1, 10, 2, 20)
    ]
    print(f"Ten times the segments: {costs[1] / costs[0]:.1f} and {costs[3] / costs[2]:.1f} times")
    start = time.process_time()
    tn.simulate(tn.mount("glass_glass", "integrated", nodes=3, physics="neises"), YEAR.iloc[:10])
    print(f"A network never seen before: {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    main()
