from .errors import ThermonetError as ThermonetError
from .network.flow_links import Flow as Flow
from .network.flow_links import Stream as Stream
from .network.graph import Network as Network
from .network.links import Conductance as Conductance
from .network.links import Conduction as Conduction
from .network.links import Contact as Contact
from .network.links import Convection as Convection
from .network.links import Radiation as Radiation
from .network.links import link as link
from .network.templates import load_network as load_network
from .physics import correlation as correlation
from .pv.module import Module as Module
from .pv.module import load_module as load_module
from .pv.mounting import mount as mount
from .pv.scenario import Scenario as Scenario
from .pv.scenario import load_scenario as load_scenario
from .pv.simulation import simulate as simulate
from .report.diagram import draw as draw
from .solve.result import Result as Result
from .studies.deriving import derive as derive
from .studies.nodal import compare_nodes as compare_nodes
from .weather import Weather as Weather
from .weather import read_weather as read_weather

__version__: str
