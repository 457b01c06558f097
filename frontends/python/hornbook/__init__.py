"""Hornbook, an expert system shell that explains every answer.

>>> import hornbook
>>> hornbook.Base.from_text("if EGG and ETO then PIGN").run({"EGG": True, "ETO": True})
{'PIGN': True}
"""

from . import _core
from ._base import Base
from ._frames import Population
from ._results import Conflict, Error, Question, Result, RuleWarning, Value
from ._session import Session

__all__ = ["Base", "Conflict", "Error", "Population", "Question", "Result", "RuleWarning", "Session", "Value"]
__version__ = _core.version
