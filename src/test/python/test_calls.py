"""The functions, their arguments and their results."""

import inspect
import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from launcher import REGISTRY, examples, expected, figures, output

import binrank

ARTERIES = "jobs/data/arteries.csv"


@pytest.mark.main_job
def test_the_main_job_gives_the_command_lines_result() -> None:
    with pytest.warns(binrank.BinrankNote, match="overlap"):
        result = binrank.compare(pd.read_csv("jobs/data/registry-export.csv"), **REGISTRY)
    assert figures(result.json) == expected("run", "jobs/registry.conf")


def test_each_flag_of_the_help_is_a_documented_keyword() -> None:
    commands = re.findall(r"(?m)^  (\w+) +[A-Z]", output("--help"))
    assert len(commands) > 8
    for command in set(commands) - {"run"}:
        flags = set(re.findall(r"(?m)^ {6}--([a-z-]+)", output(command, "--help"))) - {"json"}
        function = getattr(binrank, command)
        keywords = set(inspect.signature(function).parameters) - {"records"}
        assert keywords == {flag.replace("-", "_") for flag in flags}
        assert all(f"\n    {keyword}\n" in function.__doc__ for keyword in keywords)
        assert not re.search("--[a-z]", function.__doc__)


@pytest.mark.filterwarnings("ignore::binrank.BinrankWarning")
def test_the_manuals_examples_run() -> None:
    names: dict[str, Any] = {}
    for block in examples("python"):
        if "spark." not in block:
            exec(block, names)
    assert Path("out/arteries/report.html").exists()
    assert len(names["result"].table("thresholds")) == 3


def test_tables_are_typed_and_saved_as_the_command_line_writes_them(tmp_path: Path) -> None:
    result = binrank.compare(Path(ARTERIES), group="diet", value="left", cuts=np.arange(10.0, 31, 10), pairs="all")
    theirs = tmp_path / "theirs"
    flags = "--group=diet --value=left --cuts=10,20,30 --pairs=all"
    assert result.text == output("compare", ARTERIES, *flags.split(), f"--output={theirs}")
    result.save("ours")
    for file in theirs.iterdir():
        assert file.name == "run.json" or (tmp_path / "ours" / file.name).read_bytes() == file.read_bytes()
    pairs = pd.read_csv(theirs / "pairs.csv", float_precision="round_trip")
    pd.testing.assert_frame_equal(result.pairs, pairs, check_exact=True)
    assert result.tests["n"].dtype == "Int64"
    assert "srcdoc=" in str(result._repr_html_())
    with pytest.raises(binrank.InputError, match=r"already holds a result\. Add overwrite=True"):
        result.save("ours")
    with pytest.raises(binrank.InputError, match="holds, the input"):
        result.save("jobs", overwrite=True)


@pytest.mark.filterwarnings("ignore::binrank.BinrankWarning")
def test_counts_plans_and_job_files() -> None:
    records = pd.read_csv(ARTERIES)
    binrank.count(records, group="diet", value="left").save("counts")
    assert json.loads(Path("counts/_run.json").read_text())["withheld"] == ["input"]
    whole = expected("compare", ARTERIES, "--group=diet", "--value=left", "--p=asymptotic")
    assert figures(binrank.compare("counts", p="asymptotic").json)["analyses"] == whole["analyses"]
    plan = binrank.power(probabilities=[[0.5, 0.3, 0.2], [0.4, 0.3, 0.3]], target_power=0.9)
    assert figures(plan.json) == expected("power", "--probabilities=0.5,0.3,0.2/0.4,0.3,0.3", "--target-power=0.9")
    assert figures(binrank.run("jobs/arteries-paired.conf", records, seed=7).json) == expected(
        "run", "jobs/arteries-paired.conf", "--seed=7"
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"value": "lfet"}, "no column 'lfet' in the data frame"),
        ({"value": "diet", "group": "months"}, r'levels=\["low", "medium", "high"\]'),
        ({"closed": "right"}, "`closed` says .* Give `cuts` too"),
        ({"test": "trend", "group_scores": pd.Series({3: 10, 2: 1, 1: 0})}, "goes by position"),
        ({"levels": {"a", "b"}}, "`levels` cannot take a set"),
    ],
)
def test_bad_input_names_keywords(options: dict[str, Any], message: str) -> None:
    with pytest.raises(binrank.InputError, match=message) as error:
        binrank.compare(pd.read_csv(ARTERIES), **{"group": "diet", "value": "left", **options})
    assert "--" not in str(error.value)
    assert len(error.traceback) <= 3
