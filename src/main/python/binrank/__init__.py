"""Rank tests for grouped data, from files, pandas, polars and Spark.

Each command of binrank is a function, and each of its flags a keyword argument:

    result = binrank.compare(records, group="race", value="lead", cuts=[15, 25, 35], pairs="all")
    result.tests, result.pairs, result.estimates
    result.save("out")
"""

from binrank._call import run
from binrank._commands import *  # noqa: F403
from binrank._commands import __all__ as _commands
from binrank._errors import BinrankError, BinrankNote, BinrankWarning, InputError
from binrank._result import Notice, Result
from binrank._version import __version__

__all__ = ["BinrankError", "BinrankNote", "BinrankWarning", "InputError", "Notice", "Result", "__version__", "run"]
__all__ += _commands  # noqa: PLE0605
