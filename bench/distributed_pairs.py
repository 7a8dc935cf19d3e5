"""localcc.dask on 50 million scored pairs from Parquet."""

from __future__ import annotations

import logging
import tempfile
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
from common import peak_megabytes, table, timed
from distributed import Client, LocalCluster

import localcc

FILES, GROUPS_PER_FILE, GROUP = 200, 25_000, 5
WORKER_BYTES = 800e6


def write(folder: Path) -> int:
    """Groups of five records with all ten pairs scored. Each group's pairs lie in ten different files."""
    u, v = np.triu_indices(GROUP, 1)
    size = 0
    for file in range(FILES):
        rng = np.random.default_rng(file)
        group = (((file + np.arange(len(u))) % FILES)[:, None] * GROUPS_PER_FILE + np.arange(GROUPS_PER_FILE)).ravel()
        ends = {"source": np.repeat(u, GROUPS_PER_FILE), "target": np.repeat(v, GROUPS_PER_FILE)}
        scrambled = {name: (group * GROUP + end) * 2654435761 % 2**40 for name, end in ends.items()}
        frame = pd.DataFrame({**scrambled, "weight": rng.beta(5, 2, len(group)), "group": group})
        frame.to_parquet(folder / f"{file}.parquet")
        size += frame.memory_usage().sum()
    return size


def run() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        size = write(Path(folder))
        for block in (None, "group"):
            options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.ERROR}
            with (
                LocalCluster(n_workers=2, threads_per_worker=1, memory_limit=WORKER_BYTES, **options) as cluster,
                Client(cluster) as client,
            ):
                workers = set(client.run(peak_megabytes))
                result, seconds = timed(localcc.dask.cluster, dd.read_parquet(folder), block=block, threshold=0.5)
                peaks = client.run(peak_megabytes)
            rows.append(
                {
                    "components": "given" if block else "found",
                    "pairs": f"{10 * FILES * GROUPS_PER_FILE:,}",
                    "MB in pandas": round(size / 1e6),
                    "vertices": f"{result.n_vertices:,}",
                    "value": round(result.value, 4),
                    "optimal": "yes" if result.optimal else "no",
                    "seconds": round(seconds),
                    "worker's peak MB": max(peaks.values()),
                    "restarts": len(workers - set(peaks)),
                }
            )
    table(f"Dask, two workers of {WORKER_BYTES / 1e6:.0f} MB", rows)
