"""Branched and looped pipe networks at one time, solved by EPANET's toolkit."""

from calcdocs.standards.network.analysis import greatest_static_pressure, network_analysis
from calcdocs.standards.network.drawing import network_sketch
from calcdocs.standards.network.sources import network_from_tables, read_inp

__all__ = ["greatest_static_pressure", "network_analysis", "network_from_tables", "network_sketch", "read_inp"]
