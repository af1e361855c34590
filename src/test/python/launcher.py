"""The command line, as the reference for the package."""

import json
import os
import re
import subprocess
from functools import cache
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parents[3]

# The keywords of jobs/registry.conf.
REGISTRY: dict[str, Any] = {
    "date_format": {"born": "MM/dd/yyyy", "collected": "MM/dd/yyyy"},
    "derive": {"year": "year(collected)", "age": "floor(months_between(collected, born) / 12)"},
    "where": "year = 2026 AND age < 6",
    "one_per": "child",
    "prefer": "sample = 'venous'",
    "keep": "highest",
    "group": "housing",
    "value": "lead",
    "missing": {"lead": "QNS", "housing": 9},
    "codebook": PROJECT / "jobs/data/registry-codebook.csv",
    "strata": "age",
    "threshold": 5,
    "pairs": "1978 or later",
    "title": "Children's blood lead in 2026, by the age of their home",
}


@cache
def output(*arguments: str) -> str:
    """What the command line prints, in the project's folder."""
    command = [os.fspath(PROJECT / "scripts/binrank"), *arguments]
    return subprocess.run(command, cwd=PROJECT, check=True, capture_output=True, text=True).stdout


def expected(*arguments: str) -> Any:
    """The figures of the command line's result."""
    return figures(json.loads(output(*arguments, "--json")))


def figures(result: Any) -> Any:
    """A result without its sentences, which name flags or keywords."""
    if isinstance(result, dict):
        return {key: figures(item) for key, item in result.items() if key not in ("warnings", "notices", "reason")}
    return [figures(item) for item in result] if isinstance(result, list) else result


def examples(language: str) -> list[str]:
    """The code blocks of the README and of the packages' page."""
    text = "".join((PROJECT / page).read_text() for page in ("README.md", "docs/python-and-r.md"))
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", text)
