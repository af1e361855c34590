"""Prints the Kruskal-Wallis statistic of a CSV file's column v by its column g, as one would with pandas and SciPy."""

import sys

import pandas
from scipy.stats import kruskal

records = pandas.read_csv(sys.argv[1])
print(kruskal(*(values.to_numpy() for _, values in records.groupby("g")["v"])).statistic)
