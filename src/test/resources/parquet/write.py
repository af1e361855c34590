"""Writes the files of pyarrow and fastparquet. Run in this folder."""

import datetime as dt
import struct

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

pd.options.future.infer_string = False
plain = pa.table({"g": ["a", "b"] * 3, "v": pa.array([1, 2, None, 4, 5, 600], pa.int32())})
pq.write_table(plain, "brotli.parquet", compression="brotli")
pq.write_table(plain, "brotli-v2.parquet", compression="brotli", data_page_version="2.0")
pq.write_table(plain, "lz4-raw.parquet", compression="lz4")
pq.write_table(plain, "split.parquet", use_dictionary=False, column_encoding={"v": "BYTE_STREAM_SPLIT"})
pq.write_table(
    plain,
    "checked-v2.parquet",
    compression="none",
    use_dictionary=False,
    write_statistics=False,
    data_page_version="2.0",
    write_page_checksum=True,
)
plain.to_pandas().astype({"g": object, "v": "Int32"}).to_parquet(
    "lz4-bare.parquet", engine="fastparquet", compression="LZ4"
)


class Wkb(pa.ExtensionType):
    def __init__(self):
        super().__init__(pa.binary(), "geoarrow.wkb")

    def __arrow_ext_serialize__(self):
        return b"{}"

    @classmethod
    def __arrow_ext_deserialize__(cls, storage, serialized):
        return cls()


points = Wkb().wrap_array(pa.array([struct.pack("<bIdd", 1, 1, x, 2) for x in range(6)]))
halves = np.array([0.1, -2.5, 65504, 6e-8, 0.3333, np.inf], np.float16)
pq.write_table(plain.append_column("place", points).append_column("half", pa.array(halves)), "new-types.parquet")

# Each row group has two rows. The extremes are DuckDB's infinities.
far = (dt.date(9999, 12, 31) - dt.date(1970, 1, 1)).days
pq.write_table(
    pa.table(
        {
            "day": pa.array([0, 2**31 - 1, -(2**31 - 1), far], pa.date32()),
            "millis": pa.array([0, 2**63 - 1, -(2**63 - 1), far * 86_400_000], pa.timestamp("ms", "UTC")),
            "nanos": pa.array([0, 2**63 - 1, -(2**63 - 1), -1], pa.timestamp("ns", "UTC")),
            "x": [1.0, np.nan, -np.inf, np.inf],
        }
    ),
    "extremes.parquet",
    row_group_size=2,
    use_dictionary=False,
)

ordered = lambda values, categories: pd.Categorical(values, categories, ordered=True)
doses = ["high", "low", "medium", "low", "high", "medium"]
frame = pd.DataFrame(
    {
        "g": ["a", "b"] * 3,
        "v": range(6),
        "dose": ordered(doses, ["none", "low", "medium", "high"]),
        "loose": pd.Categorical(doses, ["medium", "low", "high"]),
        "mg": ordered(["5", "20", "0"] * 2, ["20", "5", "0"]),
    }
)
frame.to_parquet("ordered.parquet", row_group_size=2)
frame.to_parquet("ordered-fast.parquet", engine="fastparquet")
frame.assign(dose=ordered(doses, ["low", "medium", "high"])).to_parquet("ordered-fewer.parquet")
