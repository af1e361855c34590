-- DuckDB 1.5 makes the files of this folder from this.
COPY (
  SELECT i % 2 AS g, i AS v,
    (4000000000 + k)::UINTEGER AS "unsigned", (18446744073709551614 + k)::UBIGINT AS huge,
    (0.1 + k)::DECIMAL(4, 2) AS small, (12345678901234567890.5 + k)::DECIMAL(30, 3) AS wide, (0.1 + k)::FLOAT AS single,
    DATE '1969-12-31' + k::INT AS day, make_timestamp_ns(-750000000 + 1000000000 * k) AS nanos,
    TIMESTAMPTZ '2020-06-01 12:00:00+00' + to_hours(k) AS instant, TIME '07:30:00' + to_hours(k) AS clock, k = 1 AS truth,
    ('00000000-0000-0000-0000-00000000000' || (k + 1))::UUID AS uuid, [k] AS list
  FROM (SELECT i, i // 2 AS k FROM range(4) t(i))
) TO 'types.parquet';
COPY (SELECT i % 3 AS g, i % 7 AS v FROM range(240) t(i)) TO 'padded.parquet';
