"""`sireweb.plan`: from a herd, its bulls and some weights to a mating plan."""

import json
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from declared.settings import BAD_SETTING, declare
from declared.values import BadValue, Pairs, Text, Texts
from herds import files
from herds.breeding import Decision, Selection, assemble
from herds.breeding.settings import HerdSettings
from herds.files import InputError
from optimizer.planning import Options, Report, Rules, build_scenario, exports, make_report
from optimizer.planning.keeping import with_previous
from optimizer.planning.labels import count_bulls
from optimizer.planning.simpler import SimplerOrder, simpler_orders
from sireweb.api.frames import Input, each, frame
from sireweb.api.input_files import Reader, ReadingOptions
from sireweb.api.keywords import Keywords, takes
from sireweb.api.languages import Language, speaks
from sireweb.api.listener import Listener
from sireweb.api.objectives import direction_warnings, read_weights
from surveys.ahp.objectives import SEMEN_COST
from wording import Sentence, Severity
from wording.language import speaking
from wording.messages import settled

if TYPE_CHECKING:
    import pandas as pd

WRONG_ENDING = Sentence("out.wrong_ending", Severity.ERROR, '"{path}" must end in .csv or .xlsx.')
NO_FOLDER = Sentence("out.no_folder", Severity.ERROR, 'There is no folder "{path}".')
WOULD_OVERWRITE = Sentence(
    "out.would_overwrite", Severity.ERROR, "--out {path} would overwrite one of the input files."
)
CANNOT_WRITE = Sentence("out.cannot_write", Severity.ERROR, "{path} cannot be written: {reason}.")


@dataclass(frozen=True)
class Matches:
    match: Mapping[str, str] = declare(
        {}, Pairs(Text(), "PARENT=ID"), "The parent written so is the animal with this ID"
    )
    no_match: Mapping[str, list[str]] = declare(
        {}, Pairs(Texts(), "PARENT=ID", keep=list.__add__), "The parent written so is not that animal"
    )

    def decisions(self) -> list[Decision]:
        refused = (
            Decision(text, one, accepted=False) for text, animals in self.no_match.items() for one in animals
        )
        return [*(Decision(text, animal) for text, animal in self.match.items()), *refused]


GROUPS = (ReadingOptions, Selection, HerdSettings, Matches, Options, Rules, Language)


class MatingPlan:
    """What `plan` gives. The columns of its DataFrames are the keys of the JSON."""

    def __init__(
        self,
        report: Report,
        columns: list[str],
        simpler: list[SimplerOrder] | None = None,
        language: str = "en",
    ) -> None:
        self.report, self.simpler, self.language = report, simpler, language
        self.columns: list[str] = self._worded(columns)  # how the inputs' columns were read
        self.status = report["status"]
        self.means = report["means"]
        self.warnings: list[str] = self._worded(
            report["warnings"]
        )  # strings, each with a `code` and a `severity`

    @cached_property
    def portfolio(self) -> "pd.DataFrame":
        """A row for each bull and type of semen, most cows first."""
        return frame(self.to_dict()["portfolio"])

    @cached_property
    def matings(self) -> "pd.DataFrame":
        """A row for each cow, in natural order."""
        return frame(self.to_dict()["matings"])

    @cached_property
    def objectives(self) -> "pd.DataFrame":
        """By key: the weight, and the plan's value beside the ideal and the anti-ideal."""
        weights, objectives = self.report["weights"], self._worded(self.report["objectives"])
        rows = [{"objective": key, "weight": weights[key], **result} for key, result in objectives.items()]
        return frame(rows).set_index("objective")

    @cached_property
    def simpler_orders(self) -> "pd.DataFrame":
        """With `simpler=True`, what fewer bulls would change. Take one with `max_sires`."""
        return frame(self.to_dict().get("simpler_orders", []))

    def to_dict(self) -> dict[str, Any]:
        """What `sireweb plan --json` prints."""
        return dict(json.loads(self.to_json()))

    def to_json(self) -> str:
        whole = self.report if self.simpler is None else {**self.report, "simpler_orders": self.simpler}
        # The matings hold no messages, and are too many to look through.
        return json.dumps({key: own if key == "matings" else self._worded(own) for key, own in whole.items()})

    def write(self, path: str | os.PathLike[str]) -> None:
        """The matings as .csv, or the whole plan as .xlsx."""
        target = output_path(path)
        is_workbook = target.suffix.lower() == ".xlsx"
        with speaking(self.language):
            content = exports.workbook(self.report) if is_workbook else exports.matings_csv(self.report)
        try:
            target.write_bytes(content)
        except OSError as error:
            raise InputError(CANNOT_WRITE(path=str(target), reason=error.strerror or "")) from error

    def _worded(self, value: Any) -> Any:
        with speaking(self.language):
            return settled(value)

    def __repr__(self) -> str:
        cows, bulls = len(self.report["matings"]), count_bulls(self.report["portfolio"])
        return f"<MatingPlan: {cows} cows, {bulls} bulls, {self.status}>"


def output_path(given: str | os.PathLike[str]) -> Path:
    path = Path(given)
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(WRONG_ENDING(path=str(path)))
    if not path.parent.is_dir():
        raise InputError(NO_FOLDER(path=str(path.parent)))
    return path


@takes(*GROUPS)
@speaks
def plan(
    herd: Input,
    sires: Input,
    weights: "Mapping[str, float] | pd.Series[float] | str",
    *,
    pedigree: Input = None,
    ancestors: Input = None,
    prices: Input = None,
    inbreeding: Input = None,
    discounts: Input = None,
    previous: "Input | MatingPlan" = None,
    simpler: bool = False,
    out: str | os.PathLike[str] | None = None,
    listener: Listener | None = None,
    **settings: Any,
) -> MatingPlan:
    """Choose a bull for each cow. Raises InputError on bad input, and ImpossiblePlan if there is no plan.

    Each input is a path, a DataFrame, or a list of them. `weights` maps net_merit, inbreeding, semen_cost,
    team_risk or a sire column (as "DPR", "SCS:min" or "STA:near:0") to a number. `previous` is an earlier
    plan to keep, `simpler` also solves for fewer bulls, and `out` also writes the plan. The other keywords
    are the flags of `sireweb plan`:
    """
    listener, keywords = listener or Listener(), Keywords(settings, *GROUPS)
    rules, options, selection = keywords.of(Rules), keywords.of(Options), keywords.of(Selection)
    herd_settings, matches = keywords.of(HerdSettings), keywords.of(Matches)
    try:
        weighed = read_weights(weights)
    except BadValue as error:
        raise InputError(BAD_SETTING(name="weights", fault=error.message)) from None
    if out is not None:
        _protect(output_path(out), herd, sires, pedigree, ancestors, prices, inbreeding, discounts)

    reader = Reader(keywords.of(ReadingOptions), listener)
    cows, bulls = reader.read(files.read_herd, herd), reader.read(files.read_sires, sires)
    pedigrees, price_list = reader.read(files.read_pedigree, pedigree), reader.read(files.read_prices, prices)
    table, earlier = reader.read(files.read_inbreeding, inbreeding), reader.read(files.read_sires, ancestors)
    if tiers := reader.read(files.read_discounts, discounts):
        rules = replace(rules, discounts=[*rules.discounts, *map(list, tiers)])
    if isinstance(previous, MatingPlan):
        kept: dict[str, str] | None = {row["cow"]: row["sire"] for row in previous.report["matings"]}
    else:
        kept = reader.read(files.read_matings, previous)
    warnings = [*direction_warnings(weights), *reader.finish()]

    listener.stage("kinship")
    data = assemble(
        cows or [],
        bulls or [],
        pedigrees=pedigrees or [],
        prices=price_list or [],
        inbreeding=table,
        selection=selection,
        ancestors=earlier or [],
        decisions=matches.decisions(),
        allow_unpriced=not weighed.get(SEMEN_COST),
        **asdict(herd_settings),
    )
    data = replace(data, warnings=(*warnings, *data.warnings))
    listener.warn(data.warnings)
    scenario = build_scenario(data, list(weighed), rules, options)
    if kept is not None:
        scenario = with_previous(scenario, data, kept)
    listener.warn(scenario.warnings[len(data.warnings) :])
    report = make_report(
        scenario, {spec.key: weight for spec, weight in weighed.items()}, on_stage=listener.stage
    )
    listener.warn(report["warnings"][len(scenario.warnings) :])
    fewer = simpler_orders(scenario, report) if simpler else None
    result = MatingPlan(report, reader.account, fewer, keywords.of(Language).language or "en")
    if out is not None:
        result.write(out)
    return result


def _protect(out: Path, *inputs: Input) -> None:
    paths = (one for given in inputs for one in each(given) if isinstance(one, str | os.PathLike))
    if out.resolve() in {Path(path).resolve() for path in paths}:
        raise InputError(WOULD_OVERWRITE(path=str(out)))
