"""Small made-up farms, built without the readers."""

import numpy as np

from herds.breeding.data import BreedingData
from herds.files.records import CowRecord, SireRecord
from optimizer.planning import Options, Rules, build_scenario, make_report

WEIGHTS = {"net_merit": 0.5, "inbreeding": 0.3, "semen_cost": 0.2}


def bull(name, net_merit=100, price=10, **fields):
    return SireRecord(id=name, net_merit=net_merit, price=price, **fields)


def cows(number, **fields):
    return [CowRecord(id=str(index + 1), net_merit=0, **fields) for index in range(number)]


def farm(herd, sires, inbreeding=None, *, locked=None, cow_transmits=None, sire_transmits=None):
    """`inbreeding` is in percent, a row for each cow."""
    percent = np.zeros((len(herd), len(sires))) if inbreeding is None else np.array(inbreeding)
    return BreedingData(
        cows=tuple(herd),
        sires=tuple(sires),
        cow_net_merit=np.array([cow.net_merit for cow in herd], dtype=float),
        estimated=np.zeros(len(herd), dtype=bool),
        kinship=np.rint(percent * 10_000).astype(np.int32),
        cow_depth=np.ones(len(herd)),
        sire_depth=np.ones(len(sires)),
        cow_transmits={code: np.array(chances, float) for code, chances in (cow_transmits or {}).items()},
        sire_transmits={code: np.array(chances, float) for code, chances in (sire_transmits or {}).items()},
        locked=locked or {},
        warnings=(),
    )


def scenario(data, *, share=1.0, services=2.0, objectives=(), method="minimax", **rules):
    options = Options(max_share=share, services=services, method=method, gap=0)
    return build_scenario(data, objectives, Rules(**rules), options)


def plan(data, weights=WEIGHTS, **choices):
    return make_report(scenario(data, **choices), weights)


def sires_of(report):
    return [mating["sire"] for mating in report["matings"]]
