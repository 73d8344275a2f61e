"""How much inbreeding a plan avoids when the farm knows little, scored against the whole pedigree.

Run with `python -m benchmarks.inbreeding`. The estimate's constants were set on breeds 0 to 39.
"""

import argparse
from dataclasses import replace

import numpy as np

from benchmarks.breed import Breed, Files, Knowledge
from benchmarks.measure import print_table
from herds.breeding import KINSHIP_SCALE, BreedingData, assemble
from herds.breeding.tracing import Trace, sources
from herds.pedigree.ids import ParsedIds
from herds.pedigree.kinship import kinship
from optimizer.planning import Options, Rules, build_scenario, make_report
from surveys.ahp.objectives import INBREEDING

CASES = (
    Knowledge("Sire, grandsire and EFI of cows and candidates", cow_efi=True),
    Knowledge("And the last ten years' bulls", cow_efi=True, recent_bulls=True),
    Knowledge(
        "The same, a tenth of the candidates' parents blank", cow_efi=True, recent_bulls=True, blank_share=0.1
    ),
    Knowledge("The complete pedigree", cow_efi=True, complete=True),
    Knowledge("As the first, but no EFI for cows"),
    Knowledge("As the second, but no EFI for cows", recent_bulls=True),
    Knowledge("As the third, but no EFI for cows", recent_bulls=True, blank_share=0.1),
    Knowledge("A herd of one sire's daughters", one_sire=True),
    Knowledge("Complete for the bulls, sire and grandsire for the cows", complete_for_bulls=True),
)


def score(data: BreedingData, files: Files) -> tuple[float, float]:
    """The share of avoidable inbreeding avoided, in percent, and the reported mean less the true one."""
    truth = files.true_percent
    reported, true = _planned(data, files)
    best = _planned(replace(data, kinship=np.rint(truth * KINSHIP_SCALE / 100).astype(np.int32)), files)[1]
    return 100 * (truth.mean() - true) / (truth.mean() - best), reported - true


def _planned(data: BreedingData, files: Files) -> tuple[float, float]:
    """The reported and the true mean of the plan with all weight on inbreeding."""
    report = make_report(build_scenario(data, [INBREEDING], Rules(), Options()), {"inbreeding": 1})
    columns = {bull.id: column for column, bull in enumerate(data.sires)}
    chosen = [columns[mating["sire"]] for mating in report["matings"]]
    return report["means"]["inbreeding"], float(files.true_percent[np.arange(len(chosen)), chosen].mean())


def one_line(known: BreedingData, files: Files) -> BreedingData:
    """f = k + (1 - k) max(0, EFI - r), with r the bull's mean known kinship with the other listed bulls."""
    ids = ParsedIds()
    trace = Trace([b.id for b in files.sires], files.cows, files.sires, sources(files.pedigrees, ids), ids)
    among = kinship(trace.linked.pedigree, trace.places(known.sires), trace.places(files.sires))
    shown = (among.sum(axis=1) - among.max(axis=1)) / (len(files.sires) - 1)
    hidden = (np.array([bull.efi for bull in known.sires], np.float64) / 100 - shown).clip(min=0)
    return replace(
        known, kinship=np.rint(known.kinship + (KINSHIP_SCALE - known.kinship) * hidden).astype(np.int32)
    )


def row(case: Knowledge, breeds: list[Breed]) -> list[str]:
    scores = []
    for files in (breed.files(case) for breed in breeds):
        known = assemble(files.cows, files.sires, pedigrees=files.pedigrees, unknown_parents="unrelated")
        estimated = assemble(files.cows, files.sires, pedigrees=files.pedigrees)
        scores.append([score(data, files) for data in (known, one_line(known, files), estimated)])
    avoided, errors = np.array(scores).T
    cells = [
        f"{own.mean():.1f}%, {np.abs(error).mean():.2f}" for own, error in zip(avoided, errors, strict=True)
    ]
    return [case.label, *cells, f"{avoided[-1].std(ddof=1) / np.sqrt(len(breeds)):.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--breeds", type=int, default=40)
    args = parser.parse_args()
    breeds = [Breed(seed) for seed in range(args.first_seed, args.first_seed + args.breeds)]
    headings = ["Known", "Pedigree alone", "One-line formula", "Sireweb", "Standard error of its share"]
    print("Each cell: the share of avoidable inbreeding avoided, and the mean size of the error in points.\n")
    print_table(headings, (row(case, breeds) for case in CASES))


if __name__ == "__main__":
    main()
