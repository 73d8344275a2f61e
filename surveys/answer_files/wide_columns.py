"""What each column is, in a table with a row for each respondent."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from herds.files import Notice
from herds.files.records import reason_of
from surveys.ahp.objectives import ObjectiveSpec
from surveys.ahp.priorities import Pair
from surveys.answer_files import respondent_columns
from surveys.answer_files.answer_cells import CellAnswer, is_blank, read_cell
from surveys.answer_files.answer_records import AnswerChoices, AnswerLog, ColumnUse
from surveys.answer_files.answer_tables import AnswerTable, Heading
from surveys.answer_files.names import SELF_COMPARISON, Objectives, words
from surveys.answer_files.pair_headings import chosen_pair, named_pair, pairs_by_pattern
from wording import Sentence, Severity, joined

TRIAL_MARK = Sentence("answers.trial_mark", Severity.PHRASE, "the mark of previews and tests")
PAIR = Sentence("answers.pair", Severity.PHRASE, "{left} vs {right}")
PAIR_SIDE = Sentence("answers.pair_side", Severity.PHRASE, "{pair} (which side)")
PAIR_STRENGTH = Sentence("answers.pair_strength", Severity.PHRASE, "{pair} (how much)")
PAIRS_WITHOUT_COLUMN = Sentence(
    "answers.pairs_without_column", Severity.WARNING, "No column was found for {pairs}."
)
UNUSED_ANSWERS = Sentence(
    "answers.unused_answers",
    Severity.WARNING,
    "This column is not used, but its cells look like answers. If it compares two objectives, say which, "
    "on the import page or with --column HEADING=A_vs_B.",
)
UNKNOWN_USE = Sentence(
    "answers.unknown_use",
    Severity.ERROR,
    'A column here can be read as respondent, as a pair such as A_vs_B, or as ignore, not as "{name}". A '
    "row for each pair needs all of respondent, left, right and ratio.",
)
OPPOSITE_HEADINGS = Sentence(
    "answers.opposite_headings",
    Severity.ERROR,
    "The two headings put this pair in opposite orders. Say which holds, on the import page or with "
    "--column HEADING=A_vs_B.",
)
SAY_OR_IGNORE = Sentence(
    "answers.say_or_ignore",
    Severity.NOTE,
    "Say what the column is, on the import page or with --column HEADING=A_vs_B, or ignore it.",
)

HOW_MUCH = re.compile(
    r"how (much|strong)|strength|intensity|extent|degree|magnitude|cu[aá]nto|intensidad", re.IGNORECASE
)
# "5 = equal", or "1 = net merit … 9 = inbreeding"
EQUAL_ELSEWHERE = re.compile(
    r"\b[2-9]\s*(=|:|-|is|means)\s*(both )?(equal|same|neutral|igual)", re.IGNORECASE
)
LEGEND = re.compile(r"\b(\d+)\s*(?:=|means)([^=\d]*)")
OUR_RESULTS = re.compile(r"(Weight|Peso): |CR \(")  # beside the answers, in a study's own download
SAMPLED = 40  # distinct cells by which a column's content is judged


@dataclass(frozen=True)
class PairColumn:
    pair: Pair
    heading: Heading
    strength: Heading | None = None  # where one column asks which matters more, and the next by how much


class WideColumns:
    def __init__(
        self,
        sheet: AnswerTable,
        rows: Sequence[list[str]],
        specs: Sequence[ObjectiveSpec],
        choices: AnswerChoices,
    ) -> None:
        self.sheet, self._rows = sheet, rows
        self.objectives = Objectives(specs)
        self.faults: list[Notice] = []
        self._chosen = sheet.chosen(choices)
        free = [
            h for h in sheet.headings if h.at not in self._chosen and not respondent_columns.is_metadata(h)
        ]
        kinds = {h.at: kind for h in free if (kind := respondent_columns.kind_of(h)) and self._cells(h)}
        said = [at for at, name in self._chosen.items() if name.casefold() == "respondent"]
        self.comparisons = self._compare([heading for heading in free if heading.at not in kinds])
        taken = {h.at for c in self.comparisons for h in (c.heading, c.strength) if h}
        if not said and not kinds and (first := self._names_down_the_side(free, taken)):
            kinds = {first.at: "name"}
        self.people = respondent_columns.People(dict.fromkeys(said, "respondent") or kinds)
        self.trials = [
            at for at in respondent_columns.trial_columns(sheet.headings) if at not in self._chosen
        ]
        self._spare = [h for h in free if h.at not in taken and h.at not in self.people.kinds]

    def account(self) -> list[ColumnUse]:
        uses: dict[int, str] = dict.fromkeys(self.trials, TRIAL_MARK())
        uses |= {at: self.people.use(at) for at in self.people.kinds}
        for comparison in self.comparisons:
            name = PAIR(left=comparison.pair[0], right=comparison.pair[1])
            uses[comparison.heading.at] = PAIR_SIDE(pair=name) if comparison.strength else name
            if comparison.strength:
                uses[comparison.strength.at] = PAIR_STRENGTH(pair=name)
        return [
            heading.used_as(uses.get(heading.at, ""))
            for heading in self.sheet.headings
            if heading.texts or self._cells(heading)
        ]

    def warn_of_spare_columns(self, log: AnswerLog) -> None:
        """A rating from 1 to 5 looks like an answer too, so those count only while a pair has no column."""
        count = len(self.objectives.keys)
        asked = {frozenset(comparison.pair) for comparison in self.comparisons}
        lacking = [
            PAIR(left=a, right=b)
            for a, b in combinations(self.objectives.keys, 2)
            if frozenset((a, b)) not in asked
        ]
        if lacking:
            log.warnings.add(
                Notice(PAIRS_WITHOUT_COLUMN(pairs=joined(lacking, by=", ")), self.sheet.grid.file)
            )
        for heading in self._spare:
            if OUR_RESULTS.match(heading.shown):
                continue
            answers = self._answers(heading, ("", ""))
            numbers = [answer.number for answer in answers if answer.number is not None]
            telling = len(numbers) < len(answers) or any(n < 1 and n != 0 for n in numbers)
            named = any(self.objectives.mentions(text)[0] for text in heading.texts)
            if answers and self._fits(heading, ("", "")) and (telling or lacking or named or count < 3):
                message = UNUSED_ANSWERS()
                log.doubt(Notice(message, self.sheet.grid.file, column=heading.shown or f"#{heading.at + 1}"))

    def legend(self) -> Notice | None:
        """A heading which says that the numbers run from one objective to the other."""
        for comparison in self.comparisons:
            for text in comparison.heading.texts:
                ends = [self.objectives.mentions(end, comparison.pair)[0] for _, end in LEGEND.findall(text)]
                if EQUAL_ELSEWHERE.search(text) or [comparison.pair[1]] in ends:
                    return self._notice(comparison.heading, "")
        return None

    def _compare(self, free: list[Heading]) -> list[PairColumn]:
        pairs = self._chosen_pairs()
        self._find_named(free, pairs)
        rest = {h.at: h for h in free if h.at not in pairs and h.texts}
        for text in (-1, 0):
            found = pairs_by_pattern({at: h.texts[text] for at, h in rest.items() if at not in pairs})
            for at, pair in found.items():
                self._take(rest[at], pair, pairs, sure=False)
        self._find_named(free, pairs)  # again, with the names that the file has taught
        comparisons = []
        spare = {heading.at: heading for heading in free}
        for at in sorted(pairs):
            if at in pairs:
                heading, after = self.sheet.headings[at], spare.get(at + 1)
                strength = after if after and self._is_strength(heading, after, pairs) else None
                if strength:
                    pairs.pop(strength.at, None)
                comparisons.append(PairColumn(pairs[at], heading, strength))
        return comparisons

    def _chosen_pairs(self) -> dict[int, Pair]:
        pairs: dict[int, Pair] = {}
        for at, name in self._chosen.items():
            heading = self.sheet.headings[at]
            if pair := chosen_pair(name, self.objectives):
                self._take(heading, pair, pairs, sure=True)
            elif name.casefold() not in ("respondent", "ignore"):
                message = UNKNOWN_USE(name=name)
                self.faults.append(self._notice(heading, message))
        return pairs

    def _find_named(self, free: list[Heading], pairs: dict[int, Pair]) -> None:
        for heading in free:
            if heading.at in pairs:
                continue
            found = [named for text in heading.texts if (named := named_pair(text, self.objectives))]
            if len(found) > 1 and found[0].pair == found[1].pair[::-1]:
                message = OPPOSITE_HEADINGS()
                self._fault(heading, message)
            elif found:
                # "Herd size vs last year" has neither an objective nor an answer.
                ours = any(map(self.objectives.known, found[-1].pair))
                ours = ours or any(re.search(r"\d", cell) for cell in self._cells(heading))
                self._take(heading, found[-1].pair, pairs, sure=found[-1].sure and ours)

    def _take(self, heading: Heading, names: Pair, pairs: dict[int, Pair], *, sure: bool) -> None:
        left, right = (self.objectives.known(name) or name for name in names)
        if not sure:
            trial = Objectives(())
            for name in (left, right):
                trial.learn(name, name)
            if not (self._fits(heading, (left, right)) or self._fits(heading, (left, right), trial)):
                return
        keys = []
        for name in (left, right):
            try:
                keys.append(self.objectives.key(name))
            except ValueError as error:
                self._fault(heading, joined([reason_of(error), SAY_OR_IGNORE()]), name)
                return
            self.objectives.learn(name, keys[-1])
        if keys[0] == keys[1]:
            self._fault(heading, SELF_COMPARISON())
        else:
            pairs[heading.at] = keys[0], keys[1]

    def _is_strength(self, heading: Heading, after: Heading, pairs: dict[int, Pair]) -> bool:
        pair = pairs[heading.at]
        if set(pairs.get(after.at, pair)) != set(pair):
            return False
        answers = self._answers(heading, pair)
        if any(answer.side is not None and answer.strength is None for answer in answers):
            return self._fits(after, pair)
        # Also where everyone said "equal", or where the sides came as codes, which is then a fault.
        coded = all(answer.number in (0, 1, 2, 3) or answer.strength == 1 for answer in answers)
        return coded and any(HOW_MUCH.search(text) for text in after.texts) and self._fits(after, pair)

    def _names_down_the_side(self, free: list[Heading], taken: set[int]) -> Heading | None:
        """A first column of distinct texts names the rows, whatever its heading."""
        if not free or free[0].at != 0 or 0 in taken:
            return None
        cells = [cells[0] for cells in self._rows if cells[0]]
        wordy = all(
            any(map(str.isalpha, cell)) and len(words(cell)) < 7 and ":" not in cell for cell in cells
        )
        return free[0] if cells and wordy and len(set(cells)) == len(cells) else None

    def _cells(self, heading: Heading) -> list[str]:
        found: dict[str, None] = {}
        for cells in self._rows:
            if heading.at < len(cells) and not is_blank(cells[heading.at]):
                found[cells[heading.at]] = None
                if len(found) == SAMPLED:
                    break
        return list(found)

    def _answers(
        self, heading: Heading, pair: Pair, objectives: Objectives | None = None
    ) -> list[CellAnswer]:
        answers = []
        for cell in self._cells(heading):
            try:
                answer = read_cell(cell, pair, objectives or self.objectives)
            except ValueError:
                continue
            if abs(answer.number or 0) <= 17:
                answers.append(answer)
        return answers

    def _fits(self, heading: Heading, pair: Pair, objectives: Objectives | None = None) -> bool:
        return 2 * len(self._answers(heading, pair, objectives)) >= len(self._cells(heading))

    def _fault(self, heading: Heading, message: str, value: str = "") -> None:
        if all(fault.column != heading.shown for fault in self.faults):
            self.faults.append(self._notice(heading, message, value))

    def _notice(self, heading: Heading, message: str, value: str = "") -> Notice:
        return Notice(message, self.sheet.grid.file, self.sheet.head[0][0], heading.shown, value)
