"""Writes a pandas or polars frame for the jar. FrameFile in the jar describes the layout."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api import types

from binrank._errors import InputError

# A column's description, its values, and the texts that they stand for.
_Encoded: TypeAlias = tuple[Mapping[str, object], NDArray[Any], list[str | float]]

_MICROS_OF_A_DAY = 86_400_000_000
_EXACT_IN_A_DOUBLE = 2**53


def _is_frame_of(library: str, value: object) -> bool:
    return any(
        kind.__module__.partition(".")[0] == library and kind.__name__ in ("DataFrame", "LazyFrame")
        for kind in type(value).__mro__
    )


def is_local(value: object) -> bool:
    """Whether this is a frame of pandas or polars."""
    return isinstance(value, pd.DataFrame) or _is_frame_of("polars", value)


def is_spark(value: object) -> bool:
    """Whether this is a frame of PySpark."""
    return _is_frame_of("pyspark", value)


def plain(value: object) -> str | float:
    """A single value as a JSON text or number. It raises TypeError for anything else."""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, int | np.integer) and not isinstance(value, np.timedelta64):
        return int(value) if abs(int(value)) < _EXACT_IN_A_DOUBLE else str(value)
    if isinstance(value, float | np.floating | Decimal):
        # Going through its text keeps a float32 the decimal that it was written as.
        number = float(str(value))
        if not math.isfinite(number):
            return json.dumps(number)
        return format(value, "f") if isinstance(value, Decimal) and Decimal(str(number)) != value else number
    if isinstance(value, np.datetime64 | datetime) and not pd.isna(value):
        clock = pd.Timestamp(value)
        return str(clock.date() if clock.tz is None and clock == clock.normalize() else clock)
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, date | time | pd.Interval | pd.Period) or type(value).__name__ == "UUID":
        return str(value)
    raise TypeError(type(value).__name__)


def items(values: Iterable[object]) -> Iterable[object]:
    """The items of a collection. Those of pandas would widen a float32, which moves it off its decimal."""
    if isinstance(values, pd.Index | pd.Series | pd.Categorical) and np.asarray(values).dtype == np.float32:
        return np.asarray(values)
    return values


def write(frame: Any, folder: Path, *, counted: bool = False) -> str:
    """Writes a frame, and returns its path. If it is `counted`, its last column says how often each row comes."""
    path = folder / f"{len(list(folder.glob('*.binrank-frame'))) + 1}.binrank-frame"
    columns = []
    rows = 0
    with path.open("xb") as out:
        out.write(b"binrank-frame\0")
        for name, series in _of_pandas(frame) if isinstance(frame, pd.DataFrame) else _of_polars(frame):
            column, values, texts = _encoded(series)
            listed = json.dumps(texts).encode() if texts else b""
            columns.append({**column, "name": name, "at": out.tell(), "textBytes": len(listed)})
            out.write(np.ascontiguousarray(values).data)
            out.write(listed)
            rows = len(series)
        footer = json.dumps({"rows": rows, "columns": columns, "counted": counted}).encode()
        out.write(footer + len(footer).to_bytes(4, "little"))
    return str(path)


def _of_pandas(frame: pd.DataFrame) -> Iterator[tuple[str, "pd.Series[Any]"]]:
    """The columns, after each level of the index that is more than the rows' numbers."""
    if isinstance(frame.columns, pd.MultiIndex):
        raise InputError("The data frame has several rows of column names. Give each column one name.")
    names = [str(name) for name in items(frame.columns)]
    for position, name in enumerate(frame.index.names):
        level = frame.index.get_level_values(position)
        own = "index" if name is None else str(name)
        if own not in names and (name is not None or not types.is_integer_dtype(level)):
            yield own, pd.Series(level)
    for position, name in enumerate(names):
        yield name, frame.iloc[:, position]


def _of_polars(frame: Any) -> Iterator[tuple[str, "pd.Series[Any]"]]:
    """The columns as those of pandas. Polars' own conversion would need Arrow."""
    import polars as pl  # noqa: PLC0415

    for column in frame.lazy().collect():
        kind = column.dtype
        values: Any
        if isinstance(kind, pl.Enum):
            codes = column.to_physical().cast(pl.Int32).fill_null(-1).to_numpy()
            values = pd.Categorical.from_codes(codes, pd.Index(kind.categories.to_list()), ordered=True)
        elif kind in (pl.Int8, pl.Int16, pl.Int32, pl.Int64, pl.UInt8, pl.UInt16, pl.UInt32):
            values = pd.arrays.IntegerArray(column.fill_null(0).to_numpy(), column.is_null().to_numpy())
        elif isinstance(kind, pl.Datetime):
            values = pd.DatetimeIndex(column.to_numpy())
            values = values if kind.time_zone is None else values.tz_localize("UTC").tz_convert(kind.time_zone)
        elif kind.is_float() or kind in (pl.Date, pl.Duration):
            values = column.to_numpy()
        else:
            values = pd.Series(column.to_list(), dtype=object)
        yield column.name, pd.Series(values)


def _zone(time: datetime) -> str:
    """A time's zone by its name in the IANA database, or by its offset if that is fixed."""
    zone = time.tzinfo
    if zone is not None and zone.utcoffset(None) is not None:
        return time.strftime("%z")
    # That of dateutil shows the path of its file.
    return str(zone).removesuffix("')").rpartition("zoneinfo/")[2]


def _times(series: "pd.Series[Any]") -> _Encoded:
    """Instants if they have a zone, and dates if they have none and are all at midnight."""
    present = series.dropna()
    samples = present if types.is_object_dtype(series) else present.head(1)
    zones = sorted({_zone(time) for time in samples if getattr(time, "tzinfo", None) is not None})
    since = pd.DatetimeIndex(pd.to_datetime(series, utc=True)).tz_convert(None).to_numpy().astype("datetime64[us]")
    micros = np.where(np.isnat(since), np.nan, since.astype("i8")).astype("<f8")
    if zones:
        return {"kind": "INSTANT", "zones": zones}, micros, []
    return {"kind": "TIMESTAMP" if np.any(micros % _MICROS_OF_A_DAY > 0) else "DATE"}, micros, []


def _encoded(series: "pd.Series[Any]") -> _Encoded:
    dtype = series.dtype
    narrow = str(dtype).lower().startswith(("float32", "float[", "sparse[float32"))
    if not isinstance(dtype, pd.CategoricalDtype):
        if dtype.kind == "b":
            return {"kind": "BOOLEAN"}, series.astype("boolean").to_numpy("<i4", na_value=-1), []
        if dtype.kind in "iu" and "uint64" not in str(dtype).lower():
            return {"kind": "LONG"}, series.astype("Int64").to_numpy("<i8", na_value=np.iinfo("i8").min), []
        if dtype.kind == "f" and not str(dtype).startswith(("float16", "halffloat")):
            numbers = series.to_numpy("<f4" if narrow else "<f8", na_value=np.nan)
            return {"kind": "FLOAT" if narrow else "DOUBLE"}, numbers, []
        if dtype.kind == "M" or (
            types.infer_dtype(series) == "datetime" and all(one.tzinfo for one in series.dropna())
        ):
            return _times(series)
    elif isinstance(dtype.categories, pd.DatetimeIndex):
        return _times(series.astype(dtype.categories.dtype))
    try:
        if isinstance(dtype, pd.CategoricalDtype):
            column = {"kind": "TEXT", "order": "ordered" if dtype.ordered else "unordered"}
            return column, series.cat.codes.to_numpy("<i4"), [plain(one) for one in items(dtype.categories)]
        codes, distinct = pd.factorize(series.astype(str) if dtype == "float16" else series)
        return {"kind": "TEXT"}, codes.astype("<i4"), [plain(one) for one in distinct]
    except (TypeError, UnicodeError, NotImplementedError):
        held = types.infer_dtype(series) if types.is_object_dtype(dtype) else dtype
        return {"kind": "OTHER", "title": f"values of the type {held}"}, np.empty(0), []
