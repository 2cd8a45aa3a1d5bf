"""The thermal network: its elements, checks, files and heat balances."""

from thermonet.network import flow_links as flow_links  # registers its kinds of link
