"""Kinship against the pedigree-graph package, and the whole assembly of a herd at the largest sizes.

Run with `python -m benchmarks.kinship`. pedigree-graph needs Python 3.13 and is not a dependency.
"""

import json
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from importlib.util import find_spec

import numpy as np

from benchmarks.measure import measure, print_table
from herds.breeding import assemble, dump, load
from herds.breeding.simulation import simulate
from herds.pedigree.graph import UNKNOWN, Floats, PedigreeGraph
from herds.pedigree.kinship import kinship

COMPARED = (2_000, 200)
ASSEMBLED = ((500, 100), (2_000, 200), (10_000, 300), (1_000, 5_000), (50_000, 500))
RUNS = 5


def compare() -> Iterator[list[str]]:
    """Both start from the same arrays of parents, already pruned, and end with every cow-bull value."""
    herd = simulate(cows=COMPARED[0], sires=COMPARED[1])
    place = {text: row for row, text in enumerate(herd.pedigree.ids)} | {"": UNKNOWN}
    sire, dam, cows, bulls = (
        np.array([place[text] for text in texts])
        for texts in (
            herd.pedigree.sires,
            herd.pedigree.dams,
            [cow.id for cow in herd.cows],
            [bull.id for bull in herd.sires],
        )
    )

    def ours() -> Floats:
        pedigree, order = PedigreeGraph.ordered(sire, dam)
        new = np.argsort(order)
        return kinship(pedigree, new[cows], new[bulls])

    def theirs() -> Floats:
        from pedigree_graph import PedigreeGraph

        graph = PedigreeGraph.from_arrays(ids=np.arange(len(sire)), mother_ids=dam, father_ids=sire)
        pairs = graph.pair_kinship(np.repeat(cows, len(bulls)), np.tile(bulls, len(cows)))
        return np.asarray(pairs, np.float64).reshape(len(cows), len(bulls))

    size, own = f"{len(cows):,} x {len(bulls)}, {len(sire):,} animals", _median_seconds(ours)
    if find_spec("pedigree_graph") is None:
        yield [size, f"{own:.3f} s", "not installed", "", ""]
        return
    from pedigree_graph import configure_threads

    configure_threads(os.cpu_count() or 1)
    other, difference = _median_seconds(theirs), np.abs(ours() - theirs()).max()
    yield [size, f"{own:.3f} s", f"{other:.3f} s", f"{other / own:.1f}x", f"{difference:.1e}"]


def assemblies() -> Iterator[list[str]]:
    for cows, bulls in ASSEMBLED:
        run = measure([sys.executable, "-m", "benchmarks.kinship", str(cows), str(bulls)])
        yield [f"{cows:,} x {bulls:,}", *json.loads(run.stdout), f"{run.peak_mb:,.0f} MB"]


def _assemble(cows: int, bulls: int) -> list[str]:
    herd = simulate(cows=cows, sires=bulls)
    started = time.perf_counter()
    data = assemble(herd.cows, herd.sires, pedigrees=[herd.pedigree])
    seconds = time.perf_counter() - started
    snapshot = dump(data)
    loading = _median_seconds(lambda: load(snapshot))
    return [
        f"{len(herd.pedigree.ids):,}",
        f"{seconds:.2f} s",
        f"{len(snapshot) / 1e6:.1f} MB",
        f"{loading:.3f} s",
    ]


def _median_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def main() -> None:
    if len(sys.argv) == 3:
        print(json.dumps(_assemble(int(sys.argv[1]), int(sys.argv[2]))))
        return
    headings = [
        "cows x bulls",
        "pedigree rows",
        "linking and kinship",
        "snapshot",
        "loading it",
        "peak memory",
    ]
    print_table(headings, assemblies())
    print()
    print_table(["kinship alone", "Sireweb", "pedigree-graph", "speed-up", "largest difference"], compare())


if __name__ == "__main__":
    main()
