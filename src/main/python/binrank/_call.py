"""Runs a command on any kind of records."""

import os
import warnings
from collections.abc import Mapping
from pathlib import Path

from binrank import _frames, _java, _protocol, _spark
from binrank._errors import BinrankError, BinrankNote, BinrankWarning, InputError
from binrank._result import Result
from binrank._types import Many, Records

_MOST_WARNINGS = 20


def run(job: str | os.PathLike[str], records: Records | None = None, **options: Many | None) -> Result:
    """Run a job file, or repeat the run that a run.json records.

    Parameters
    ----------
    job
        The path of the file.
    records
        In place of the job's input: a path, a data frame, or a list of either.
    **options
        Keyword arguments of the job's command, in place of its keys.
    """
    return call("run", records, options, job=Path(job).expanduser() if "://" not in str(job) else job)


def call(command: str, records: object, options: Mapping[str, object], **more: object) -> Result:
    """Runs a command for one of the public functions, whose caller gets the warnings."""
    try:
        result = _result({"action": "CALL", "command": command, **more}, records, options)
    except BinrankError as error:
        # The frames within the package would only bury the message.
        raise error.with_traceback(None) from error.__cause__
    notices = list({notice.text: notice for notice in reversed(result.notices)}.values())[::-1]
    notices.sort(key=lambda notice: notice.level != "warning")
    for notice in notices[:_MOST_WARNINGS]:
        category = BinrankWarning if notice.level == "warning" else BinrankNote
        warnings.warn(category(notice.text, notice.code), stacklevel=3)
    if len(notices) > _MOST_WARNINGS:
        warnings.warn(BinrankWarning(f"The result's `notices` has {len(notices) - _MOST_WARNINGS} more."), stacklevel=3)
    return result


def _result(fields: Mapping[str, object], records: object, options: Mapping[str, object]) -> Result:
    if _frames.is_spark(records):
        return _spark.answer(records, {**fields, "options": options})
    inputs = [] if records is None else records if isinstance(records, list | tuple) else [records]
    for one in inputs:
        if not (isinstance(one, str | os.PathLike) or _frames.is_local(one) or _frames.is_spark(one)):
            kind = type(one).__name__
            raise InputError(f"The records are a {kind}. Give a path, or a DataFrame of pandas, polars or Spark.")
    paths = [os.path.expanduser(one) if isinstance(one, str | os.PathLike) else one for one in inputs]  # noqa: PTH111
    whole = {**fields, "input": paths, "options": options}
    return Result(_java.answer(lambda folder: _protocol.request(whole, lambda frame: _frames.write(frame, folder))))
