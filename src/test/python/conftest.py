"""Fixtures for the tests of the installed package. Expected results are those of the command line."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from launcher import PROJECT


@pytest.fixture(autouse=True)
def in_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Each test runs in a folder of its own, with a copy of the jobs."""
    shutil.copytree(PROJECT / "jobs", tmp_path / "jobs")
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def spark(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Any]:
    """A session without binrank's jar. SPARK_MODE is `connect`, or else its master."""
    from pyspark.sql import SparkSession  # noqa: PLC0415

    home = tmp_path_factory.mktemp("spark")
    shutil.copytree(PROJECT / "jobs", home / "jobs")
    os.chdir(home)
    mode = os.environ.get("SPARK_MODE", "local[2]")
    builder = SparkSession.builder.config(
        map={
            "spark.ui.enabled": "false",
            "spark.driver.host": "127.0.0.1",
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.connect.grpc.binding.address": "127.0.0.1",
            "spark.sql.shuffle.partitions": "3",
        }
    )
    session = (builder.remote("local[2]") if mode == "connect" else builder.master(mode)).getOrCreate()
    yield session
    session.stop()
