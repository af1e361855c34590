"""The types of the functions' arguments."""

from collections.abc import Iterable, Mapping
from datetime import date
from os import PathLike
from typing import Protocol, TypeAlias


class Frame(Protocol):
    """A data frame of pandas, polars or Spark."""

    @property
    def columns(self) -> object:
        """Its columns."""


Input: TypeAlias = str | PathLike[str] | Frame
Records: TypeAlias = Input | Iterable[Input]
One: TypeAlias = Input | float | date
Many: TypeAlias = One | Iterable["Many"] | Mapping[str, "Many"]
