"""What people type, and the one value that each text has on every route. None is unknown."""

from decimal import Decimal

BASE = """ask n number  ask c one of red, "Master's", 01, 02  ask a  ask v(?x) number
goal n goal c goal a
if v(k) > 0 then positive
"""

REFUSED = object()
# A table refuses it, as nobody would see its reading.
AMBIGUOUS = {"40,000", "€40.000"}

NUMBERS = {
    "40000": 40000, "40,000": 40000, "£40,000": 40000, "$1,200.50": Decimal("1200.5"), "1 200,50": Decimal("1200.5"),
    "1200,50": Decimal("1200.5"), "1.200,50": Decimal("1200.5"), "1,234,567": 1234567, "12,34,567": 1234567, "1'200": 1200,
    "€40.000": 40, "0,125": Decimal("0.125"), "1.234": Decimal("1.234"), "-£5": -5, "−5": -5, "+5": 5, " 12 ": 12, "007": 7,
    "１２": 12, "1.5E-03": Decimal("0.0015"), ".5": Decimal("0.5"), "5 €": 5,
    **dict.fromkeys(["NA", "#N/A", "NaN", "null", "unknown"]),
    **dict.fromkeys(["90k", "20%", "1,2,3", "1 2", "0x10", "inf", "--5", "1/2"], REFUSED),
}
CHOICES = {"red": "red", "RED": "red", " red ": "red", "ｒｅｄ": "red", "Master’s": "Master's", "01": "01", "1": "01",
           "N/A": None, "green": REFUSED}
TRUTHS = {"yes": True, "Y": True, "TRUE": True, "1": True, "no": False, "0": False, "0.0": False, "NA": None, "maybe": REFUSED}
