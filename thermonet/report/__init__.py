"""Results for people: tables, diagrams, plots and pages."""

import lazy_loader

__getattr__ = lazy_loader.attach(__name__, ["plots"])[0]  # for `thermonet.plots`
