"""The study of Tozer and Stokes (2002), repeated on simulated producers and a simulated herd.

Run it with `python examples/study.py`. The paper's own data is not available, so these are not its figures.
"""

import tempfile
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

import sireweb
from herds.breeding.simulation import simulate

GOALS = ["net_merit", "inbreeding", "semen_cost"]
SCALE = np.array([*(1 / np.arange(9, 1, -1)), *np.arange(1, 10)])


def simulated_answers(producers: int = 16, seed: int = 1) -> pd.DataFrame:
    """Each producer has weights in mind, and gives their ratios roughly, on Saaty's scale."""
    rng = np.random.default_rng(seed)
    rows = []
    for number, weights in enumerate(rng.dirichlet([5, 3, 2], producers), 1):
        row: dict[str, object] = {"respondent": f"simulated-{number}"}
        for left, right in combinations(range(len(GOALS)), 2):
            felt = np.log(weights[left] / weights[right]) + rng.normal(0, 0.4)
            row[f"{GOALS[left]}_vs_{GOALS[right]}"] = SCALE[np.abs(np.log(SCALE) - felt).argmin()]
        rows.append(row)
    return pd.DataFrame(rows)


def rank_groups(survey: sireweb.SurveyWeights) -> pd.DataFrame:
    """The mean weights of the consistent producers who put the goals in the same order."""
    weights = survey.weights[survey.respondents.set_index("id")["consistent"]]
    ranking = weights.apply(lambda row: " > ".join(row.sort_values(ascending=False).index), axis=1)
    groups = weights.groupby(ranking.rename("ranking"))
    return groups.mean().assign(producers=groups.size()).sort_values("producers", ascending=False)


def side_by_side(plans: dict[str, sireweb.MatingPlan]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The cows that each bull gets in each plan, and each plan's means."""
    cows = pd.DataFrame({name: plan.portfolio.set_index("sire")["cows"] for name, plan in plans.items()})
    return cows.fillna(0).astype(int), pd.DataFrame({name: plan.means for name, plan in plans.items()})


def main() -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    survey = sireweb.weights(simulated_answers())
    groups = rank_groups(survey)
    weightings = {f"only {goal}": {goal: 1.0} for goal in GOALS}
    for number, (_, row) in enumerate(groups[GOALS].iterrows(), 1):
        weightings[f"group {number}"] = {goal: row[goal] for goal in GOALS}

    with tempfile.TemporaryDirectory() as folder:
        simulate(cows=76, sires=49).write(folder)
        herd, sires, pedigree = (
            pd.read_csv(Path(folder, f"{name}.csv")) for name in ("herd", "sires", "pedigree")
        )
    plans = {
        name: sireweb.plan(herd, sires, weights, pedigree=pedigree) for name, weights in weightings.items()
    }
    cows, means = side_by_side(plans)

    print("Simulated producers' weights", survey.weights.round(3).to_string(), sep="\n", end="\n\n")
    print("Groups, by ranking", groups.round(3).to_string(), sep="\n", end="\n\n")
    print("Cows for each simulated bull", cows.to_string(), sep="\n", end="\n\n")
    print("Means", means.round(2).to_string(), sep="\n")
    return groups, cows, means


if __name__ == "__main__":
    main()
