"""What people type, and the one value that each text has on every route. None is unknown."""

from decimal import Decimal

BASE = """ask n number  ask c one of red, "Master's", 01, 02  ask a  ask v(?x) number
ask d date  ask t text  ask w whole number unit "kg"
goal n goal c goal a goal d goal t goal w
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
DATES = {
    **dict.fromkeys(["2024-01-04", "4 Jan 2024", "January 4, 2024", "2024/01/04", "2024-01-04 00:00:00"], "2024-01-04"),
    "31.12.2024": "2024-12-31", "12/31/2024": "2024-12-31", "29 February 2024": "2024-02-29", "NA": None,
    **dict.fromkeys(["01/04/2024", "2023-02-29", "4 Jan 24", "2024-01-04 12:30", "45295", "Jan 2024"], REFUSED),
}
TEXTS = {"007": "007", "1.50": "1.50", "Ann, Jr.": "Ann, Jr.", "yes": "yes", "2024-01-04": "2024-01-04", "N/A": None}
WEIGHTS = {"12": 12, "12 kg": 12, "12kg": 12, "12.0": 12, "12.5": REFUSED, "12 lb": REFUSED}
