"""The requests that the jar takes, and its answers. ClientRequest and ClientCall in the jar describe them."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from binrank import _frames
from binrank._errors import BinrankError, InputError
from binrank._version import __version__

Parts: TypeAlias = dict[str, bytes]

_BAD_INPUT = 2


def request(fields: Mapping[str, object], hand_over: Callable[[object], str] | None = None) -> str:
    """A request as one line. `hand_over` gives the path at which the jar can read a data frame."""

    def encoded(value: object, keyword: str) -> object:
        if value is None or isinstance(value, bool | str):
            return value
        if isinstance(value, np.bool_):
            return bool(value)
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if _frames.is_local(value) and hand_over is not None:
            return hand_over(value)
        if _frames.is_local(value) or _frames.is_spark(value):
            raise InputError(
                f"`{keyword}` cannot take this DataFrame. A Spark DataFrame must be the only frame of a call: "
                "join it to others in Spark, and give other tables by paths that its driver can read."
            )
        if isinstance(value, Mapping):
            return {str(key): encoded(item, keyword if keyword != "options" else key) for key, item in value.items()}
        if isinstance(value, pd.Series) and _has_names(value.index, keyword):
            return [{str(name): encoded(item, keyword)} for name, item in zip(value.index, value.array, strict=True)]
        if isinstance(value, Iterable) and not isinstance(value, set | frozenset | bytes):
            return [encoded(item, keyword) for item in _frames.items(value)]
        try:
            return _frames.plain(value)
        except TypeError:
            kind = type(value).__name__
            raise InputError(f"`{keyword}` cannot take a {kind}. Give a text, a number, or a list of them.") from None

    whole = {key: encoded(value, key) for key, value in fields.items()}
    return json.dumps({"language": "PYTHON", "version": __version__, **whole})


def _has_names(index: "pd.Index[Any]", keyword: str) -> bool:
    """Whether a Series names its items. Integers may be groups, but they are no columns of missing values."""
    return not index.equals(pd.RangeIndex(len(index))) and not (keyword == "missing" and index.dtype.kind == "i")


def reply(parts: Parts) -> dict[str, Any]:
    """The reply of an answer. It raises the error that the jar has reported, if any."""
    found: dict[str, Any] = json.loads(parts["reply"])
    if found["status"] != 0:
        raise (InputError if found["status"] == _BAD_INPUT else BinrankError)(found["message"])
    return found
