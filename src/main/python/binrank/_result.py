"""What a command found."""

import html
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, NamedTuple

import pandas as pd

from binrank import _java, _protocol
from binrank._errors import InputError

_DTYPES = {"text": None, "number": "float64", "integer": "Int64"}


class Notice(NamedTuple):
    """A warning or a note. Its code stays the same in later releases."""

    code: str
    level: Literal["warning", "note"]
    text: str


class Result:
    """What a command found. It prints as the command line's text, and a notebook shows its report.

    Attributes
    ----------
    text
        What the command line would print.
    notices
        All warnings and notes.
    """

    __module__ = "binrank"

    def __init__(self, parts: _protocol.Parts, notices: Iterable[Notice] = ()) -> None:
        reply = _protocol.reply(parts)
        self._parts = parts
        self._input: list[str] = reply["input"]
        self.text: str = reply["text"]
        self.notices: list[Notice] = [*notices, *(Notice(**notice) for notice in reply["notices"])]

    @property
    def tests(self) -> pd.DataFrame:
        """A row for each test of each analysis."""
        return self.table("results")

    @property
    def pairs(self) -> pd.DataFrame:
        """A row for each pair of groups."""
        return self.table("pairs")

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each estimate."""
        return self.table("estimates")

    @property
    def table_names(self) -> list[str]:
        """The names that `table` takes."""
        return sorted(self._named("table-"))

    def table(self, name: str = "table") -> pd.DataFrame:
        """The table that the output folder has as NAME.csv. By default it is the table for publishing."""
        if name not in self.table_names:
            raise InputError(f"This result has no table {name!r}. It has {', '.join(self.table_names)}.")
        table = json.loads(self._parts[f"table-{name}"])
        columns = zip(table["values"], table["types"], strict=True)
        series = [pd.Series(values, dtype=_DTYPES[kind]) for values, kind in columns]
        return pd.concat(series, axis="columns").set_axis(table["columns"], axis="columns")

    @property
    def json(self) -> dict[str, Any]:
        """The whole result, as result.json holds it. `count` has none."""
        if "file-result.json" not in self._parts:
            raise InputError("Saved counts have no JSON result. They are in the table 'counts'.")
        whole: dict[str, Any] = json.loads(self._parts["file-result.json"])
        return whole

    def save(self, output: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Write the output folder, whole or not at all. With `overwrite`, it replaces an earlier result."""

        def request_in(folder: Path) -> str:
            (folder / "files").mkdir()
            for name, content in self._named("file-").items():
                (folder / "files" / name).write_bytes(content)
            options = {"output": os.path.expanduser(output), "overwrite": overwrite}  # noqa: PTH111
            return _protocol.request(
                {"action": "SAVE", "job": folder / "files", "input": self._input, "options": options}
            )

        _protocol.reply(_java.answer(request_in))

    def _named(self, prefix: str) -> _protocol.Parts:
        return {name.removeprefix(prefix): part for name, part in self._parts.items() if name.startswith(prefix)}

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_html_(self) -> str | None:
        """The report, in a frame that keeps its styles and its script apart from the notebook's."""
        if "file-report.html" not in self._parts:
            return None
        page = html.escape(self._parts["file-report.html"].decode())
        style = "width: 100%; height: 50em; border: 0; resize: vertical"
        return f'<iframe title="binrank report" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'
