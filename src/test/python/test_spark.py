"""Spark DataFrames, in a session that starts without the jar."""

import os
import signal
import threading
from typing import Any

import pytest
from launcher import PROJECT, REGISTRY, examples, expected, figures

import binrank

pytestmark = [pytest.mark.spark, pytest.mark.filterwarnings("ignore::binrank.BinrankWarning")]

IS_CONNECT = os.environ.get("SPARK_MODE") == "connect"
ARTERIES = "jobs/data/arteries.csv"


def read(spark: Any, path: str) -> Any:
    return spark.read.csv(str(PROJECT / path), header=True, inferSchema=True)


@pytest.mark.skipif(not IS_CONNECT, reason="Only a Connect session has jars of its own.")
def test_a_session_that_takes_no_jars_gives_the_same(spark: Any, monkeypatch: pytest.MonkeyPatch) -> None:
    def refuse(*_: str) -> None:
        raise PermissionError("Libraries are not allowed here")

    monkeypatch.setattr(spark, "addArtifact", refuse)
    with pytest.warns(binrank.BinrankNote, match="Libraries are not allowed here"):
        result = binrank.compare(read(spark, ARTERIES), group="diet", value="left", cuts=[10, 20], closed="right")
    assert figures(result.json) == expected(
        "compare", ARTERIES, "--group=diet", "--value=left", "--cuts=10,20", "--closed=right"
    )
    hours = spark.range(40).selectExpr("'a' g", "id v", "timestamp_seconds(1767225600 + 3600 * id) t")
    spark.conf.set("spark.sql.session.timeZone", "America/Los_Angeles")
    # That is the start of 2026 in UTC, eight hours before it starts there.
    assert (
        "32 used"
        in binrank.count(hours, group="g", value="v", where="year(t) = 2026 AND t >= '2026-01-01 08:00Z'").text
    )
    spark.conf.unset("spark.sql.session.timeZone")
    with pytest.raises(binrank.InputError, match="collate"):
        binrank.count(hours.selectExpr("collate(g, 'UTF8_LCASE') g", "v"), group="g", value="v")
    result = binrank.compare(read(spark, "jobs/data/registry-export.csv"), **REGISTRY)
    assert "client-without-jar" in [notice.code for notice in result.notices]
    assert figures(result.json) == expected("run", "jobs/registry.conf")


def test_the_main_job_gives_the_command_lines_result(spark: Any) -> None:
    result = binrank.compare(read(spark, "jobs/data/registry-export.csv"), **REGISTRY)
    assert "client-without-jar" not in [notice.code for notice in result.notices]
    assert figures(result.json) == expected("run", "jobs/registry.conf")


def test_the_manuals_examples_run(spark: Any) -> None:
    names = {"spark": spark, "binrank": binrank}
    for block in examples("python"):
        if "spark." in block:
            exec(block, names)
    assert len(names["result"].tests) > 1


def test_the_session_is_left_as_it_was(spark: Any) -> None:
    records = read(spark, ARTERIES).cache()
    with pytest.raises(binrank.InputError, match=r"no column 'lfet' in the DataFrame"):
        binrank.compare(records, group="diet", value="lfet")
    assert records.storageLevel.useMemory
    assert spark.catalog.listTables() == []


@pytest.mark.skipif(IS_CONNECT, reason="Connect has no accumulators.")
def test_each_row_is_read_once(spark: Any) -> None:
    from pyspark.sql.functions import udf  # noqa: PLC0415

    rows = spark.sparkContext.accumulator(0)
    value = udf(lambda number: rows.add(1) or number % 7, "long")
    records = spark.range(1_000).selectExpr("id % 3 AS g", "id").select("g", value("id").alias("v"))
    assert binrank.compare(records, group="g", value="v", pairs="all").json["rows"]["used"] == rows.value == 1_000


def test_ctrl_c_frees_the_cluster(spark: Any) -> None:
    records = read(spark, ARTERIES)
    binrank.count(records, group="diet", value="left")
    if IS_CONNECT:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(4, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        binrank.compare(records, group="diet", value="left", resamples=10**12)
    # Were the draws to go on, they would hold both cores for days.
    assert binrank.compare(records, group="diet", value="left", p="asymptotic").tests["n"][0] == 216
