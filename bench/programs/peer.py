"""Stock quilt3 as the peer, and as the source of every expected hash. Each command prints one value."""

import itertools
import json
import os
import sys
import time

import quilt3
import quilt3.hooks
from quilt3.data_transfer import calculate_checksum_bytes
from quilt3.packages import PackageEntry
from quilt3.util import PhysicalKey

quilt3.hooks.set_build_s3_client_hook(
    lambda build, session, options: build(session, {**options, "endpoint_url": os.environ["AWS_ENDPOINT_URL"]})
)


def build(metadata, source, registry, name):
    return quilt3.Package().set_dir("/", source).set_meta(json.loads(metadata)).build(name, f"s3://{registry}")


def browse(registry, count):
    """The seconds that a script takes to look through this many packages, once it has their names."""
    names = list(itertools.islice(quilt3.list_packages(f"s3://{registry}"), int(count)))
    start = time.perf_counter()
    for name in names:
        assert any(key.endswith(".bam") for key, _ in quilt3.Package.browse(name, f"s3://{registry}").walk())
    return time.perf_counter() - start


def top_hash(metadata, files):
    """What `build` would give for these (key, content) pairs, without holding them all."""
    unused = PhysicalKey("unused", "unused", None)
    entries = (
        (key, PackageEntry(unused, len(data), {"type": "sha2-256-chunked", "value": calculate_checksum_bytes(data)}, {}))
        for key, data in files
    )
    header = {"version": "v0", "user_meta": json.loads(metadata), "message": None}
    return quilt3.Package._calculate_top_hash(header, entries)


# The content below is that of ../generated.ts.


def small(metadata, count):
    def file(index):
        line = b"%d\n" % index
        key = f"Data/Intensities/BaseCalls/L001/C{index // 500:05}.1/s_1_{index:08}_tile.bcl.gz"
        return key, (line * (4096 // len(line) + 1))[:4096]

    return top_hash(metadata, map(file, range(int(count))))


class Repeating:
    """Has a length and slices, which is all that quilt3's checksum asks of bytes."""

    PERIOD = 1_000_003

    def __init__(self, size):
        self.size = size
        self.window = memoryview(",".join(map(str, range(200_000))).encode()[: self.PERIOD] * 64)

    def __len__(self):
        return self.size

    def __getitem__(self, span):
        offset = span.start % self.PERIOD
        piece = self.window[offset : offset + span.stop - span.start]
        assert len(piece) == span.stop - span.start
        return piece


def huge(metadata, size):
    return top_hash(metadata, [("reads.bam", Repeating(int(size)))])


print({"build": build, "browse": browse, "small": small, "huge": huge}[sys.argv[1]](*sys.argv[2:]))
