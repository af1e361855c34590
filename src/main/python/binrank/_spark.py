"""Has a Spark session answer a request on one of its DataFrames, whether the session is classic or Connect."""

import json
import re
import signal
import threading
import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import pandas as pd

from binrank import _frames, _java, _protocol
from binrank._errors import BinrankError, InputError
from binrank._protocol import Parts
from binrank._result import Notice, Result

_SOURCE = "io.binrank.internal.cli.ClientSource"
_JAVA_VERSION = "SELECT java_method('java.lang.System', 'getProperty', 'java.specification.version')"
_ZONE = "spark.sql.session.timeZone"
_OLDEST_JAVA = 17
_OLDEST_SPARK = (3, 5)


def answer(frame: Any, fields: Mapping[str, object]) -> Result:
    """The result of a call on a DataFrame."""
    frame = frame.to_spark() if type(frame).__module__.startswith("pyspark.pandas") else frame
    if frame.isStreaming:
        raise InputError("The DataFrame is a stream. Call `count` on each of its batches, with foreachBatch.")
    spark = frame.sparkSession
    name = f"binrank_{uuid.uuid4().hex}"
    request = _protocol.request({**fields, "id": name, "view": name})
    refusal = _add_jar(spark)
    # Dropping a view of the frame itself would also drop it from Spark's cache.
    frame.where("true").createTempView(name)
    try:
        if refusal is not None:
            return _without_jar(frame, request, refusal)
        with _cancelled_by_ctrl_c(spark, name):
            return Result(_ask(spark, request))
    except Exception as failure:
        if re.search(r"io\.binrank\S* is in unnamed module of loader", str(failure)):
            raise BinrankError(
                "The session was given binrank's jar a second time, and now mixes the two. Start a new session."
            ) from None
        raise
    finally:
        with suppress(Exception):
            spark.catalog.dropTempView(name)


@contextmanager
def _cancelled_by_ctrl_c(spark: Any, call: str) -> Iterator[None]:
    """Stops a call that is interrupted. Classic PySpark's own handler would fail on the connection that is in use."""
    before = signal.getsignal(signal.SIGINT)
    is_pysparks = getattr(before, "__module__", "").startswith("pyspark")
    replaced = is_pysparks and threading.current_thread() is threading.main_thread()
    interrupted = threading.Event()

    def interrupt(*_: object) -> None:
        interrupted.set()
        raise KeyboardInterrupt

    if replaced:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except BaseException as error:
        # PySpark's cleaning up may fail after the interrupt, and so hide it.
        if not (interrupted.is_set() or isinstance(error, KeyboardInterrupt)):
            raise
        with suppress(Exception):
            if not _is_connect(spark):
                # The next command gets a new thread of the driver's, which may not know the jar.
                _give_jar(spark)
            _ask(spark, _protocol.request({"action": "CANCEL", "id": call}))
        raise KeyboardInterrupt from None
    finally:
        if replaced:
            signal.signal(signal.SIGINT, before)


def _is_connect(spark: Any) -> bool:
    return type(spark).__module__.startswith("pyspark.sql.connect")


def _give_jar(spark: Any) -> None:
    if _is_connect(spark):
        spark.addArtifact(str(_java.JAR))
    else:
        spark.sql(f"ADD JAR {_java.JAR.as_uri()}")


def _ask(spark: Any, request: str) -> Parts:
    pieces = defaultdict(list)
    for name, content in spark.read.format(_SOURCE).option("request", request).load().collect():
        pieces[name].append(content)
    return {name: b"".join(own) for name, own in pieces.items()}


def _add_jar(spark: Any) -> str | None:
    """Gives the session the jar, unless it has one. Returns why it cannot run it, if so."""
    nothing = _protocol.request({"action": "CANCEL"})
    with suppress(Exception):
        _ask(spark, nothing)
        return None
    try:
        # A jar that the session cannot load would break all its other data sources.
        java = spark.sql(_JAVA_VERSION).first()[0]
        if float(java) < _OLDEST_JAVA or tuple(map(int, spark.version.split(".")[:2])) < _OLDEST_SPARK:
            return f"it has Spark {spark.version} on Java {java}, and the jar needs Spark 3.5 on Java 17"
        _give_jar(spark)
        _ask(spark, nothing)
    except Exception as refusal:  # noqa: BLE001 - Each platform refuses in a way of its own.
        return str(refusal).strip().partition("\n")[0][:200]
    return None


def _without_jar(frame: Any, request: str, refusal: str) -> Result:
    """Counts the equal rows on the server, by a query that the jar writes, and runs the command on them here."""
    call = json.loads(request)
    asked = _protocol.request({**call, "action": "PLAN", "columns": frame.dtypes, "refusal": refusal})
    plan = _protocol.reply(_java.answer(lambda _: asked))["plan"]
    try:
        rows = frame.sparkSession.sql(plan["sql"]).toPandas()
    except Exception as failure:
        raise BinrankError(f"Spark could not count the DataFrame: {str(failure).partition(chr(10))[0]}") from failure
    if len(rows) > plan["most_rows"]:
        raise InputError(plan["too_many"])
    rows.columns = [*plan["columns"], "binrank_rows"]
    for name, kind in frame.dtypes:
        if kind == "timestamp" and name in plan["columns"]:
            rows[name] = pd.to_datetime(rows[name].astype("Int64"), unit="us", utc=True)
    call["options"]["conf"] = {_ZONE: frame.sparkSession.conf.get(_ZONE)}
    parts = _java.answer(
        lambda folder: _protocol.request({**call, "input": [_frames.write(rows, folder, counted=True)]})
    )
    return Result(parts, [Notice(**plan["notice"])])
