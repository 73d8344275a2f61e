"""What a file's numbers mean. Where they can be read two ways, the person is asked."""

from collections.abc import Mapping
from dataclasses import replace

from herds.files import Notice
from surveys.ahp.scale import STRONGEST, on_scale, unround
from surveys.answer_files.answer_records import AnswerChoices, AnswerLog
from wording import Listing, Message, Sentence, Severity, joined

OFF_SCALE = Sentence(
    "answers.off_scale", Severity.ERROR, "A ratio runs from 1/9 to 9: 3 favours the left, and 1/3 the right."
)
WHICH_SIDE = Sentence(
    "answers.which_side",
    Severity.ERROR,
    "A ratio runs from 1/9 to 9, but these answers have signs. Say which side of a pair a minus favours, "
    "on the import page or with --minus-favours left or --minus-favours right.",
)
WHICH_SCALE = Sentence(
    "answers.which_scale", Severity.NOTE, "Say what the numbers mean, on the import page or with {flags}."
)
ZERO_AMONG_ANSWERS = Sentence(
    "answers.zero_among_answers",
    Severity.ERROR,
    "With 0 among the answers, 1 may mean equal, or one step from equal.",
)
MAYBE_PLACES = Sentence(
    "answers.maybe_places",
    Severity.ERROR,
    "These may be places on a scale of 1 to 17. If so, they can be read.",
)
LEGEND_OF_PLACES = Sentence(
    "answers.legend_of_places",
    Severity.ERROR,
    "This heading suggests that the numbers are places between two ends, and not ratios.",
)
ALL_FOR_THE_LEFT = Sentence(
    "answers.all_for_the_left",
    Severity.WARNING,
    "No number favours the right side of a pair. They are read as ratios, so 3 favours the left. If they "
    "are places between two ends, the weights are wrong.",
)
NOT_A_PLACE = Sentence(
    "answers.not_a_place", Severity.ERROR, "A place on this scale is a whole number from 1 to {last}."
)
STEPS_OFF_SCALE = Sentence(
    "answers.steps_off_scale", Severity.ERROR, "Steps from the middle run from -8 to 8."
)
SIGNED_OFF_SCALE = Sentence(
    "answers.signed_off_scale", Severity.ERROR, "A signed answer runs from -9 to 9, and is no fraction of 1."
)

Numbers = Mapping[float, Notice]  # each number in the file, with its first place
PLACES = {"1-17": (9, 1), "1-9": (5, 2)}  # the place that means equal, and what one place adds


def ask_about_signs(numbers: Numbers, choices: AnswerChoices, log: AnswerLog) -> None:
    signed = [place for number, place in numbers.items() if -STRONGEST <= number <= -1]
    unsaid = not choices.minus_favours and choices.scale not in PLACES
    if unsaid and (signed or (numbers and choices.scale == "steps")):
        log.ask("minus_favours", replace((signed or [*numbers.values()])[0], message=WHICH_SIDE()))


def ask_about_scale(numbers: Numbers, legend: Notice | None, choices: AnswerChoices, log: AnswerLog) -> None:
    """Survey tools export a choice's place or a slider's position as readily as a ratio."""
    if choices.scale or not numbers or not all(number.is_integer() for number in numbers):
        return
    least, most = min(numbers), max(numbers)
    if 0 in numbers and (least < 0 or choices.minus_favours) and max(most, -least) < STRONGEST:
        message = joined([ZERO_AMONG_ANSWERS(), _which_of("ratios", "steps")])
        log.ask("scale", replace(numbers[0], message=message))
    elif least >= 1 and STRONGEST < most <= 17:
        message = joined([OFF_SCALE(), MAYBE_PLACES(), _which_of("1-17")])
        log.ask("scale", replace(numbers[most], message=message))
    elif least >= 1 and legend:
        log.ask(
            "scale", replace(legend, message=joined([LEGEND_OF_PLACES(), _which_of("1-9", "1-17", "ratios")]))
        )
    elif least >= 1 and most > 1 and not choices.minus_favours:
        log.doubt(
            Notice(joined([ALL_FOR_THE_LEFT(), _which_of("1-9", "1-17", "ratios")]), numbers[most].file)
        )


def _which_of(*scales: str) -> Message:
    return WHICH_SCALE(flags=Listing([f"--scale {scale}" for scale in scales], either=True))


def as_ratio(number: float, choices: AnswerChoices) -> float:
    """Raises ValueError for a number that is not on the chosen scale."""
    if choices.scale in PLACES:
        middle, step = PLACES[choices.scale]
        if not (number.is_integer() and 1 <= number < 2 * middle):
            raise ValueError(NOT_A_PLACE(last=2 * middle - 1))
        return _towards(1 + step * abs(number - middle), left=number < middle)
    if not choices.minus_favours:
        if not on_scale(ratio := unround(number)):
            raise ValueError(OFF_SCALE())
        return ratio
    if choices.scale == "steps":
        strength, rule = 1 + abs(number), STEPS_OFF_SCALE
    else:
        strength, rule = abs(number) or 1, SIGNED_OFF_SCALE
    if not 1 <= strength <= STRONGEST:
        raise ValueError(rule())
    return _towards(strength, left=(number < 0) == (choices.minus_favours == "left"))


def _towards(strength: float, *, left: bool) -> float:
    return float(strength) if left else 1 / strength
