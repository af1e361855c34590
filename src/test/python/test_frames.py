"""What survives the way from a frame to the jar. Expected counts are made by hand."""

from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pytest

import binrank

pytestmark = pytest.mark.filterwarnings("error::binrank.BinrankWarning")


def levels_of_each(frame: Any, columns: list[str], **options: Any) -> dict[str, dict[str, int]]:
    """The records at each level of each value column, from one run."""
    counts = binrank.count(frame, group="g", value=columns, **options).table("counts")
    return {str(name): dict(zip(own["level"], own["count"], strict=True)) for name, own in counts.groupby("value")}


@pytest.mark.main_job
def test_numbers_of_every_type_fall_on_the_same_side_of_a_cut() -> None:
    numbers = [0.7, 3, None]
    frame = pd.DataFrame(
        {
            "float32": np.array(numbers, dtype="float32"),
            "float16": np.array(numbers, dtype="float16"),
            "masked": pd.array(numbers, dtype="Float32"),
            "whole": pd.array([1, 3, None], dtype="Int8"),
            "unsigned": pd.array([1, 2**63, None], dtype="UInt64"),
            "decimal": [Decimal("0.700"), Decimal(3), Decimal("NaN")],
            "mixed": [0.7, ">3", pd.NA],
            "text": pd.array(["0.7", "3", None], dtype="string"),
            "category": pd.Categorical(numbers, categories=[3, 0.7]),
            "sparse": pd.arrays.SparseArray([0.7, 3, np.nan]),
        }
    )
    found = levels_of_each(frame.assign(g="a", unused=[[1], {}, b"\xff"]), list(frame), cuts=[0.7, 2])
    assert found == {name: {"[0.7, 2)": 1, ">=2": 1} for name in frame}


@pytest.mark.main_job
def test_labels_dates_and_odd_names_survive() -> None:
    late = pd.to_datetime(["2025-12-31 23:30"] * 2).tz_localize("America/New_York")
    labels = {
        "day": pd.to_datetime(["2026-03-01"] * 2),
        "date": [date(1931, 3, 1)] * 2,
        "local time": late,
        'a,"b"`.c': ["Zürich =1"] * 2,
        "whole": [2.0, 2.0],
        "id": [2**60 + 1] * 2,
        "yes": [True, True],
        7: pd.period_range("2026-03", periods=1, freq="M").repeat(2),
    }
    frame = pd.DataFrame({**labels, "v": [1, 2]}, index=pd.Index(["a", None], name="g"))
    result = binrank.describe(frame, group="g", value="v", by=list(labels)[:4])
    assert list(result.json["analyses"][0]["by"].values()) == [
        "2026-03-01",
        "1931-03-01",
        "2025-12-31 23:30:00",
        "Zürich =1",
    ]
    assert result.json["rows"]["excluded"] == {"missing group": 1}
    counts = binrank.count(frame, group="g", value="v", by=list(labels)[4:]).table("counts")
    assert list(counts.iloc[0, :4]) == ["2", str(2**60 + 1), "true", "2026-03"]


def test_categories_order_groups_and_values() -> None:
    pain = ["none", "mild", "severe"]
    frame = pd.DataFrame(
        {
            "arm": pd.Categorical(["placebo"] * 3 + ["drug"] * 3, categories=["placebo", "unused", "drug"]),
            "pain": pd.Categorical(["severe", "mild", "severe", "none", "none", "mild"], categories=pain, ordered=True),
        }
    )
    analysis = binrank.compare(frame, group="arm", value="pain").json["analyses"][0]
    assert [group["name"] for group in analysis["groups"]] == ["placebo", "drug"]
    assert (analysis["levels"], analysis["counts"]) == (pain, [[0, 1, 2], [2, 1, 0]])
    with pytest.warns(binrank.BinrankWarning, match="not marked as ordered") as warned:
        binrank.compare(frame.assign(pain=frame["pain"].cat.as_unordered()), group="arm", value="pain")
    assert (warned[0].message.code, warned[0].filename) == ("categories-unordered", __file__)
    with pytest.raises(binrank.InputError, match="no order of their own"):
        binrank.compare(frame.assign(pain=frame["pain"].astype(str).astype("category")), group="arm", value="pain")


def test_a_float32_keeps_its_decimal_as_a_category_a_header_and_a_cut() -> None:
    frame = pd.DataFrame({"g": ["a", "b"], "v": np.array([0.3, 0.7], "float32")})
    for result in [
        binrank.compare(frame.astype({"v": "category"}), group="g", value="v", cuts=pd.Index(frame["v"][1:])),
        binrank.compare(pd.crosstab(frame["g"], frame["v"]), wide=True, cuts=[0.7]),
    ]:
        analysis = result.json["analyses"][0]
        assert (analysis["levels"], analysis["counts"]) == (["<0.7", ">=0.7"], [[1, 0], [0, 1]])


def test_frames_that_spell_a_group_in_two_ways_warn() -> None:
    frame = pd.DataFrame({"g": [True, False], "v": [1, 2]})
    with pytest.warns(binrank.BinrankWarning, match="numbers and truth values"):
        binrank.count([frame, frame.astype(int)], group="g", value="v")


def test_a_crosstab_of_bands_is_a_wide_table() -> None:
    bands = pd.cut(pd.Series([1, 7, 12, 12, 3]), [-np.inf, 5, 10, np.inf])
    table = pd.crosstab(pd.Series([2, 2, 1, 1, 1], name="dose"), bands)
    assert binrank.compare(table, wide=True).json["analyses"][0]["counts"] == [[1, 0, 2], [1, 1, 0]]


def test_polars_and_several_frames() -> None:
    import polars as pl  # noqa: PLC0415

    people = pl.DataFrame(
        {
            "id": [2**60, 2**60 + 1, 3, None],
            "g": pl.Series(["z", "a", None, "a"], dtype=pl.Enum(["z", "a"])),
            "day": [date(2026, 3, 1)] * 4,
        }
    )
    tests = pd.DataFrame({"id": [2**60 + 1, 2**60, 3], "v": [1.5, 2.5, 3.5]})
    result = binrank.compare([people.lazy(), tests], join="id", group="g", value="v", by="day", p="exact")
    analysis = result.json["analyses"][0]
    assert [group["name"] for group in analysis["groups"]] == ["z", "a"]
    assert (analysis["by"], analysis["counts"]) == ({"day": "2026-03-01"}, [[0, 1], [1, 0]])


def test_many_rows_are_each_counted_once() -> None:
    random = np.random.default_rng(1)
    frame = pd.DataFrame({"g": random.choice(["a", "b"], 400_001), "v": random.integers(0, 5, 400_001)})
    counts = binrank.compare(frame, group="g", value="v", p="asymptotic").json["analyses"][0]["counts"]
    assert counts == pd.crosstab(frame["g"], frame["v"]).to_numpy().tolist()


def test_a_duration_has_no_unit_to_guess() -> None:
    frame = pd.DataFrame({"g": ["a", "b"], "v": pd.to_timedelta([1, 2], unit="D")})
    with pytest.raises(binrank.InputError, match=r"'v' of the data frame holds values of the type timedelta"):
        binrank.compare(frame, group="g", value="v")


def test_times_with_a_zone_are_instants_that_show_their_own_dates() -> None:
    times = pd.date_range("2025-12-31 12:00", periods=24, freq="h", tz="America/Los_Angeles")
    frame = pd.DataFrame({"t": times, "u": times.tz_convert("UTC"), "g": "a", "v": 1})
    count = partial(binrank.count, frame, group="g", value="v")
    assert "12 used" in count(where="t >= '2026-01-01T00:00:00-08:00' AND year(t) = 2026").text
    with pytest.raises(binrank.InputError, match=r'several zones.*conf="spark\.sql\.session\.timeZone=UTC"'):
        count(where="t = u")
    assert "24 used" in count(where="t = u", conf="spark.sql.session.timeZone=UTC").text


def test_zones_of_every_kind_keep_their_clocks() -> None:
    instant = pd.Series(pd.to_datetime(["2026-01-01 03:00"], utc=True))
    for times, clock in [
        (instant.dt.tz_convert(timezone(timedelta(hours=8), "CST")).astype(object), "2026-01-01 11:00:00"),
        (instant.dt.tz_convert("dateutil/America/New_York").astype("category"), "2025-12-31 22:00:00"),
    ]:
        assert (
            binrank.count(pd.DataFrame({"t": times, "v": 1}), group="t", value="v").table("counts")["group"][0] == clock
        )
    offsets = [datetime.fromisoformat(text) for text in ("2025-12-31T22:00-05:00", "2025-07-01T10:00-04:00")]
    with pytest.raises(binrank.InputError, match="several zones"):
        binrank.count(pd.DataFrame({"t": offsets, "v": 1}), group="t", value="v")
