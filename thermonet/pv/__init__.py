"""PV on top of the general network: modules, mountings, sunlight and `simulate`."""
