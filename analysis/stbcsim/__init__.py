"""Read the results of stbcsim, and make figures and tables of them.

>>> curves = stbcsim.select(stbcsim.read("results.h5"), "modulation=qpsk")
>>> curves[0]["snr_db"], curves[0]["ber"]
>>> stbcsim.save(stbcsim.figure(stbcsim.chart(curves)), "ber.pdf")
"""

__version__ = "1.0.0"

from .curve import Curve
from .errors import InputError
from .figures import figure, save
from .outage import Outage, outage_probability
from .reader import read
from .selection import current, select
from .series import Chart, Series, chart
from .targets import Crossing, crossing, target_table
from .theory import closed_form_ber

__all__ = [
    "Chart",
    "Crossing",
    "Curve",
    "InputError",
    "Outage",
    "Series",
    "chart",
    "closed_form_ber",
    "crossing",
    "current",
    "figure",
    "outage_probability",
    "read",
    "save",
    "select",
    "target_table",
]
