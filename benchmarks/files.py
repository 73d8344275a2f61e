"""Reading and storing simulated files of national size.

Run with `python -m benchmarks.files`. Each row is a fresh process, timed from the file to the stored data.
"""

import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import django
import xlsxwriter

from benchmarks.measure import measure, print_table
from benchmarks.scratch_site import scratch_database

BULLS = 6_800
PEDIGREE_ROWS = (125_000, 250_000, 500_000, 2_000_000)
AISS_FIELDS = 144


def write_aiss(path: Path) -> None:
    rng = random.Random(1)
    with path.open("w", encoding="cp1252", newline="\r\n") as file:
        for bull in range(1, BULLS + 1):
            breed = rng.choice(("HO", "HO", "HO", "JE"))
            sire, grandsire = (f'"840{3_100_000_000 + rng.randrange(600):012}"' for _ in range(2))
            fields = {
                1: f'"{breed}"',
                2: '"840"',
                3: f'"{3_200_000_000 + bull:012}"',
                8: f'"{rng.choice((1, 7, 11, 29, 200)):3}{breed}{bull:<5}"',
                9: f'"SIMULATED BULL {bull:<15}"',
                45: f"{rng.gauss(500, 300):5.0f}",
                48: f"{rng.uniform(1, 3):4.1f}",
                89: f"{rng.randrange(15, 60):3}" if rng.random() < 0.25 else "   ",
                90: f"{rng.randrange(2015, 2025)}{rng.randrange(1, 13):02}{rng.randrange(1, 29):02}",
                91: f'"SIM {bull:<16}"',
                92: sire,
                93: grandsire,
                94: f'"{rng.choice(("", "TY TV TC TL", "HH1C TV", "JNSF JH1C")):65}"',
                95: f'"{rng.choice("AGF")}"',
            }
            cells = (fields.get(at) or f"{rng.uniform(0, 9):5.2f}" for at in range(1, AISS_FIELDS + 1))
            print(",".join(cells), file=file)


def write_workbook(path: Path, *, stray: bool) -> None:
    """A stud's list as wide as AISS, perhaps with one more cell in the sheet's far corner."""
    rng = random.Random(1)
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["NAAB code", "NM$", *(f"Trait {at}" for at in range(AISS_FIELDS - 2))])
        for bull in range(1, BULLS + 1):
            sheet.write_row(
                bull, 0, [f"7HO{bull}", *(round(rng.gauss(0, 9), 2) for _ in range(AISS_FIELDS - 1))]
            )
        if stray:
            sheet.write(1_048_575, 16_383, "x")


def write_pedigree(path: Path, rows: int) -> None:
    """Twenty generations with 17-character IDs, youngest first. One animal in fifty is a bull."""
    rng = random.Random(1)
    size = rows // 20

    def animal(number: int) -> str:
        return f"JEUSA{70_000_000 + number:012}"

    with path.open("w") as file:
        print("id,sire,dam,birth_date", file=file)
        for number in reversed(range(rows)):
            generation = number // size
            sire = dam = ""
            if generation:
                sire, dam = (
                    animal((generation - 1) * size + 50 * rng.randrange(size // 50) + place)
                    for place in (0, rng.randrange(1, 50))
                )
            born = f"{1960 + 3 * generation}-{rng.randrange(1, 13):02}-{rng.randrange(1, 29):02}"
            print(animal(number), sire, dam, born, sep=",", file=file)


def _import(kind: str, path: Path) -> list[float]:
    django.setup()
    from herds.files import Choices, Source
    from herds.uploads.importing import Destination
    from herds.uploads.kinds import KINDS

    started = time.perf_counter()
    reading = KINDS[kind].read([Source(path.name, path)], Choices())
    read = time.perf_counter()
    Destination(kind, name=path.stem).store(reading.records)
    return [read - started, time.perf_counter() - started]


def _row(title: str, kind: str, path: Path) -> list[str]:
    run = measure([sys.executable, "-m", "benchmarks.files", kind, str(path)])
    seconds = (*json.loads(run.stdout), run.cpu_seconds)
    size = f"{path.stat().st_size / 1e6:.0f} MB"
    return [title, size, *(f"{part:.1f} s" for part in seconds), f"{run.peak_mb:,.0f} MB"]


def _rows(folder: Path) -> Iterator[list[str]]:
    write_aiss(path := folder / "aiss.txt")
    yield _row(f"AISS, {BULLS:,} bulls", "sires", path)
    for stray in (False, True):
        write_workbook(path := folder / f"bulls-{stray}.xlsx", stray=stray)
        yield _row(f"xlsx, {BULLS:,} bulls{', with a stray cell' * stray}", "sires", path)
    for rows in PEDIGREE_ROWS:
        write_pedigree(path := folder / f"pedigree-{rows}.csv", rows)
        yield _row(f"Pedigree, {rows:,} rows", "pedigree", path)


def main() -> None:
    if len(sys.argv) == 3:
        print(json.dumps(_import(sys.argv[1], Path(sys.argv[2]))))
        return
    headings = ["simulated file", "size", "read", "read and stored", "CPU, with start-up", "peak memory"]
    with scratch_database(), tempfile.TemporaryDirectory() as folder:
        print_table(headings, _rows(Path(folder)))


if __name__ == "__main__":
    main()
