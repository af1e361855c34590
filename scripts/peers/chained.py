"""Prints the permutations a second of NumPy's chained hypergeometric draws. Usage: chained.py TABLE RESAMPLES"""

import sys
import time

import numpy as np

table = np.array([row.split() for row in sys.argv[1].split("/")], dtype=np.int64)
resamples = int(sys.argv[2])
random = np.random.default_rng(1)
levels = table.sum(0)
scores = levels.cumsum() - levels / 2 - levels.sum() / 2

start = time.perf_counter()
left = np.tile(table.sum(1)[:, None], resamples)
sums = np.zeros(left.shape)
for size, score in zip(levels[:-1], scores, strict=False):
    pool, wanted = left.sum(0), np.full(resamples, size)
    for group in range(len(left)):
        pool = pool - left[group]
        drawn = random.hypergeometric(left[group], pool, wanted) if group < len(left) - 1 else wanted
        left[group] -= drawn
        wanted = wanted - drawn
        sums[group] += score * drawn
statistics = ((sums + scores[-1] * left) ** 2 / table.sum(1)[:, None]).sum(0)
print(len(statistics) / (time.perf_counter() - start))
