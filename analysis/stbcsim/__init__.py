"""Simulate space-time block codes, decode arrays of frames, and make figures and tables.

>>> curves = stbcsim.run(code="liu", modulation="qpsk", snr_db=range(0, 13, 4))
>>> curves[0]["snr_db"], curves[0]["ber"]
>>> stbcsim.save(stbcsim.figure(curves), "ber.pdf")
>>> labels = stbcsim.Decoder("liu", "16qam").decode(H, Y)
"""

__version__ = "1.0.0"

from .codes import Code, constellation, inspect
from .curve import Curve, to_dataframe
from .decoder import Decoder
from .errors import InputError, NotInstalledError
from .figures import figure, save
from .outage import Outage, outage_probability
from .reader import read
from .running import run
from .selection import current, select
from .series import Chart, Series, chart
from .targets import Crossing, crossing, target_table
from .theory import closed_form_ber

__all__ = [
    "Chart",
    "Code",
    "Crossing",
    "Curve",
    "Decoder",
    "InputError",
    "NotInstalledError",
    "Outage",
    "Series",
    "chart",
    "closed_form_ber",
    "constellation",
    "crossing",
    "current",
    "figure",
    "inspect",
    "outage_probability",
    "read",
    "run",
    "save",
    "select",
    "target_table",
    "to_dataframe",
]
