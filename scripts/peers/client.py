"""Prints the seconds that the installed package takes on a small frame, with or without a derived column."""

import sys
import time

import pandas as pd

import binrank

records = pd.read_csv("jobs/data/arteries.csv")
derived = {"x": "left + 1"} if "derive" in sys.argv else None
start = time.perf_counter()
binrank.compare(records, group="diet", value="left", cuts=[10, 20, 30], pairs="all", derive=derived)
print(time.perf_counter() - start)
