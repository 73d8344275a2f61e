"""What a file's numbers mean. Where they can be read two ways, the person is asked."""

from collections.abc import Mapping
from dataclasses import replace

from herds.files import Notice
from surveys.ahp.scale import STRONGEST, on_scale, unround
from surveys.answer_files.records import AnswerChoices, Findings

Numbers = Mapping[float, Notice]  # each number in the file, with its first place
OFF_SCALE = "A ratio runs from 1/9 to 9: 3 favours the left, and 1/3 the right."
WHICH_SIDE = (
    "A ratio runs from 1/9 to 9, but these answers have signs. Say which side of a pair a minus favours, "
    "on the import page or with --minus-favours left or --minus-favours right."
)
WHICH_SCALE = "Say what the numbers mean, on the import page or with {}."
PLACES = {"1-17": (9, 1), "1-9": (5, 2)}  # the place that means equal, and what one place adds


def ask_about_signs(numbers: Numbers, choices: AnswerChoices, log: Findings) -> None:
    signed = [place for number, place in numbers.items() if -STRONGEST <= number <= -1]
    unsaid = not choices.minus_favours and choices.scale not in PLACES
    if unsaid and (signed or (numbers and choices.scale == "steps")):
        log.ask("minus_favours", replace((signed or [*numbers.values()])[0], message=WHICH_SIDE))


def ask_about_scale(numbers: Numbers, legend: Notice | None, choices: AnswerChoices, log: Findings) -> None:
    """Survey tools export a choice's place or a slider's position as readily as a ratio."""
    if choices.scale or not numbers or not all(number.is_integer() for number in numbers):
        return
    least, most = min(numbers), max(numbers)
    if 0 in numbers and (least < 0 or choices.minus_favours) and max(most, -least) < STRONGEST:
        message = "With 0 among the answers, 1 may mean equal, or one step from equal. "
        message += WHICH_SCALE.format("--scale ratios or --scale steps")
        log.ask("scale", replace(numbers[0], message=message))
    elif least >= 1 and STRONGEST < most <= 17:
        message = f"{OFF_SCALE} These may be places on a scale of 1 to 17. If so, they can be read. "
        log.ask("scale", replace(numbers[most], message=message + WHICH_SCALE.format("--scale 1-17")))
    elif least >= 1 and legend:
        message = "This heading suggests that the numbers are places between two ends, and not ratios. "
        message += WHICH_SCALE.format("--scale 1-9, --scale 1-17 or --scale ratios")
        log.ask("scale", replace(legend, message=message))
    elif least >= 1 and most > 1 and not choices.minus_favours:
        message = (
            "No number favours the right side of a pair. They are read as ratios, so 3 favours the left. "
            "If they are places between two ends, the weights are wrong. "
        )
        message += WHICH_SCALE.format("--scale 1-9, --scale 1-17 or --scale ratios")
        log.doubt(Notice(message, numbers[most].file))


def as_ratio(number: float, choices: AnswerChoices) -> float:
    """Raises ValueError for a number that is not on the chosen scale."""
    if choices.scale in PLACES:
        middle, step = PLACES[choices.scale]
        if not (number.is_integer() and 1 <= number < 2 * middle):
            raise ValueError(f"A place on this scale is a whole number from 1 to {2 * middle - 1}.")
        return _towards(1 + step * abs(number - middle), left=number < middle)
    if not choices.minus_favours:
        if not on_scale(ratio := unround(number)):
            raise ValueError(OFF_SCALE)
        return ratio
    if choices.scale == "steps":
        strength, rule = 1 + abs(number), "Steps from the middle run from -8 to 8."
    else:
        strength, rule = abs(number) or 1, "A signed answer runs from -9 to 9, and is no fraction of 1."
    if not 1 <= strength <= STRONGEST:
        raise ValueError(rule)
    return _towards(strength, left=(number < 0) == (choices.minus_favours == "left"))


def _towards(strength: float, *, left: bool) -> float:
    return float(strength) if left else 1 / strength
