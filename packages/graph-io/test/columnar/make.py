"""Writes the files of this folder, with pyarrow, DuckDB, polars and fastparquet.

../columnar.test.ts states the graph that each holds.
"""

import datetime
import uuid
from decimal import Decimal

import duckdb
import fastparquet
import pandas
import polars
import pyarrow as pa
import pyarrow.csv
import pyarrow.feather as feather
import pyarrow.parquet as pq


def parquet(name, table, **options):
    pq.write_table(table, f"{name}.parquet", store_schema=False, write_statistics=False, **options)


def ipc(name, table, new=pa.ipc.new_file, rows=None, **options):
    with new(name, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=rows)


# The same 300 edges in each codec and encoding. The first column only has to be passed over.
rows = range(300)
squares = pa.table({
    "note": [None if i % 3 else "a note of some length" for i in rows],
    "source": [f"a vertex called {i % 41}" for i in rows],
    "target": [f"a vertex called {i * i % 53}" for i in rows],
    "weight": [i * i % 17 - 3 for i in rows],
})
for codec in ["gzip", "brotli", "lz4"]:
    parquet(f"squares-{codec}", squares, compression=codec, write_page_checksum=True)
parquet("squares-snappy", squares, row_group_size=170, data_page_size=1, write_batch_size=60)
parquet("squares-zstd", squares, compression="zstd", compression_level=19, use_dictionary=False)
parquet("squares-deltas", squares, data_page_version="2.0", use_dictionary=False, column_encoding={
    "source": "DELTA_BYTE_ARRAY", "target": "DELTA_LENGTH_BYTE_ARRAY", "weight": "BYTE_STREAM_SPLIT"})
duckdb.sql("copy squares to 'squares-duckdb.parquet' (parquet_version v2)")
frame = polars.from_arrow(squares)
frame.write_parquet("squares-polars.parquet")
frame.write_ipc("squares-views.arrow", compression="zstd")
frame.cast({polars.String: polars.Categorical}).write_ipc_stream("squares-categories.arrows", compression="lz4")
fastparquet.write("squares-fastparquet.parquet", pandas.DataFrame(squares.to_pydict(), dtype=object)
                  .astype({"weight": int}), compression="snappy")
feather.write_feather(squares, "squares-lz4.feather", chunksize=170)

# Two rows of each type.
types = {
    "int8": pa.array([-128, 127], pa.int8()),
    "uint32": pa.array([2**32 - 1, 2**31], pa.uint32()),
    "int64": pa.array([-2**63, 2**53 + 1]),
    "uint64": pa.array([2**64 - 1, 2**63], pa.uint64()),
    "decimal": pa.array([10**37 + 1, -2**53 - 1], pa.decimal128(38, 0)),
    "cents": pa.array([Decimal("-0.05"), Decimal("12.00")], pa.decimal128(9, 2)),
    "double": pa.array([7.0, 0.5]),
    "huge": pa.array([1.0, 2.0**60]),
    "float": pa.array([3.0, 2.0**24], pa.float32()),
    "half": pa.array([1.5, -2.0], pa.float32()).cast(pa.float16()),
    "nan": pa.array([1.0, float("nan")]),
    "null": pa.array([1, None]),
    "bytes": pa.array([b"\xff\x00", b"\xfe\x0a"]),
    "words": pa.array([b"ff00", "Zoë".encode()]),
    "fixed": pa.array([b"abc", b"\x00\x01\xff"], pa.binary(3)),
    "uuid": pa.array([uuid.UUID(int=i).bytes for i in (1, 2**127 + 255)], pa.uuid()),
    "date": pa.array([datetime.date(1, 1, 1), datetime.date(2024, 2, 29)]),
    "time": pa.array([-1, 10**18], pa.timestamp("ns", "UTC")),
    "flag": pa.array([True, False]),
    "who": pa.array([{"id": 5, "name": "e"}, None]),
    "deep": pa.array([[[1]], [[2], []]]),
    "name": pa.array(["a", "b"]),
}
parquet("types", pa.table(types), compression="none", use_dictionary=False)
ipc("types.arrow", pa.table(types))
parquet("int96", pa.table({"source": ["a", "b"], "target": types["time"]}), use_deprecated_int96_timestamps=True)
duckdb.sql("""copy (select source::uinteger as source, target::uinteger as target from
    (values (1, 4000000000), (4000000000, 2), (2, 4294967295)) t(source, target))
    to 'wide-deltas.parquet' (parquet_version v2)""")

lists = pa.table({
    "source": ["a", "b", "c", "d"],
    "friends": [[{"id": "b", "since": 2}, {"id": "x, y", "since": 3}], [], [{"id": "a", "since": 4}], []],
    "gaps": [["a"], [], ["b", None], None],
    "short": [[1], [], [1], []],
})
parquet("lists", lists)
ipc("lists.arrow", lists, rows=3)

late = [b"a"] * 600
parquet("late-binary", pa.table({"source": late + [b"\xff"], "target": late + [b"b"]}))
parquet("checksums", pa.table({"source": ["ann"], "target": ["bob"]}), compression="none", write_page_checksum=True)

# So many rows that the threads share one group, in pages and buffers larger than a window.
long = pa.table({"source": [i // 100_000 for i in range(600_000)], "target": [i % 3 for i in range(599_999)] + [9]})
parquet("long", long, compression="zstd", compression_level=9, use_dictionary=False,
        data_page_size=2**30, max_rows_per_page=400_000)
ipc("long.arrow", long, compression=pa.Codec("zstd", 9))


def batch(indexes, names):
    return pa.record_batch({"source": pa.DictionaryArray.from_arrays(indexes, names), "target": ["z"] * len(indexes)})


batches = [batch([0], ["a"]), batch([1, 0], ["a", "b"]), batch([0], ["c"])]
ipc("dictionaries.arrows", pa.Table.from_batches(batches), pa.ipc.new_stream, emit_dictionary_deltas=True)
feather.write_feather(pa.table({"source": [1], "target": [2]}), "first-version.feather", version=1)

# Each column rises through the rows, so that statistics can rule out groups. Row i is the edge i → i + 1.
ROWS = range(48)
WORDS = ['', '007', '12', 'NA', 'a', 'a' * 300, 'a' * 300 + 'b', 'b', 'zebra', 'été', '\uff5e', '\U0001f600']


def rising(kind, value):
    return pa.array([None if i % 13 == 5 or 16 <= i < 20 else value(i // 2 - 12) for i in ROWS], kind)


conditions = pa.table({
    'source': pa.array(ROWS),
    'target': pa.array([i + 1 for i in ROWS]),
    'small': rising(pa.int8(), lambda k: k),
    'unsigned': rising(pa.uint32(), lambda k: 2**31 + k),
    'long': rising(pa.int64(), lambda k: 2**53 + k),
    'huge': rising(pa.uint64(), lambda k: 2**63 + k * 2**58),
    'cents': rising(pa.decimal128(9, 2), lambda k: Decimal(35 * k) / 100),
    'fine': rising(pa.decimal128(38, 18), lambda k: Decimal(7 * k) / 10),
    'single': rising(pa.float32(), lambda k: k / 10),
    'double': rising(pa.float64(), lambda k: float('nan') if k % 5 == 0 else k / 2),
    'flag': rising(pa.bool_(), lambda k: k > 2),
    'word': rising(pa.string(), lambda k: WORDS[(k + 12) // 2]),
    'kind': rising(pa.string(), lambda k: WORDS[k % 12]).dictionary_encode(),
    'unix': rising(pa.int64(), lambda k: 43200 * k),
    'day': rising(pa.date32(), lambda k: k // 2),
    'seconds': rising(pa.timestamp('s'), lambda k: 43200 * k),
    'millis': rising(pa.timestamp('ms', 'UTC'), lambda k: 43200_001 * k),
    'micros': rising(pa.timestamp('us'), lambda k: 1709251200_000000 + 100_000 * k),
    'nanos': rising(pa.timestamp('ns'), lambda k: 1709251200_000000000 + 300_000_000 * k),
})
pq.write_table(conditions, 'conditions.parquet', row_group_size=4, write_page_checksum=True, store_schema=False)
pq.write_table(conditions.select(['source', 'target', 'small', 'word']).slice(0, 24), 'conditions-first.parquet')
pq.write_table(conditions.select(['word', 'small', 'target', 'source']).slice(24), 'conditions-last.parquet')
with pa.ipc.new_file('conditions.arrow', conditions.schema) as writer:
    writer.write_table(conditions, max_chunksize=24)
pyarrow.csv.write_csv(conditions, 'conditions.csv')

# Statistics as early writers had them: in the deprecated fields, and in signed order.
words = ['zebra'] * 24 + ['été'] * 24
unsigned = pa.array([2**31 - 24 + i for i in ROWS], pa.uint32())
old = pa.table({'source': ROWS, 'target': [i + 1 for i in ROWS], 'word': words, 'unsigned': unsigned})
pq.write_table(old, 'conditions-old.parquet', store_schema=False)
data = open('conditions-old.parquet', 'rb').read()
start = len(data) - 8 - int.from_bytes(data[-8:-4], 'little')
footer = data[start:-8]
number = lambda value: value.to_bytes(4, 'little')
sized = lambda value: bytes([len(value)]) + value
for (most, least), (old_most, old_least) in [
    (('été'.encode(), b'zebra'), (b'zebra', 'été'.encode())),
    ((number(2**31 + 23), number(2**31 - 24)), (number(2**31 - 1), number(2**31))),
]:
    stated = b'\x36\x00\x28' + sized(most) + b'\x18' + sized(least) + b'\x11\x11'
    assert footer.count(stated) == 1
    footer = footer.replace(stated, b'\x18' + sized(old_most) + b'\x18' + sized(old_least) + b'\x16\x00')
open('conditions-old.parquet', 'wb').write(data[:start] + footer + number(len(footer)) + b'PAR1')
