import copy
import doctest
import json
import pickle

import numpy as np
import pytest
from django.template import Context, Template

from tests.wording.support import shouting
from wording import Listing, Sentence, Severity, dollars, figure, joined, messages, restored, stored
from wording.nouns import BULLS

LEFT = Sentence(
    "test.left", Severity.WARNING, "Cow {cows} has {bulls}.", "{count:,} cows have {bulls}: {cows}."
)
STOP = Sentence("test.stop", Severity.ERROR, "Stop at {price:.2f}.")


def message():
    return joined(
        [
            LEFT(np.int64(3), cows=Listing(["a", "{b}", "<c>"], 2), bulls=BULLS(1)),
            "",
            STOP(price=np.float32(2)),
        ]
    )


def test_the_example_in_the_module_runs():
    assert doctest.testmod(messages) == (0, 3)


def test_a_message_is_english_as_a_value_and_translated_when_shown():
    english = "3 cows have 1 bull: a, {b} and 1 more. Stop at 2.00."
    shown = "3 COWS HAVE 1 BULL: a, {b} AND 1 MORE. STOP AT 2.00."
    made = message()
    with shouting():
        assert (made, message(), json.dumps(made)) == (english, english, f'"{english}"')
        assert (str(made), f"{made}", Template("{{ m }}").render(Context({"m": made}))) == (shown,) * 3
    assert LEFT(1, cows=Listing(["<c>"]), bulls=BULLS(2)) == "Cow <c> has 2 bulls."
    assert Template("{{ m }}").render(Context({"m": LEFT(1, cows="<c>", bulls="")})) == "Cow &lt;c&gt; has ."


@pytest.mark.parametrize(
    "through",
    [
        lambda m: restored(json.loads(json.dumps(stored({"a": [m]}))))["a"][0],
        copy.deepcopy,
        lambda m: pickle.loads(pickle.dumps(m)),
    ],
)
def test_a_message_keeps_its_code_severity_and_parameters(through):
    kept = through(message())
    first = kept.parameters["parts"][0]
    assert (kept, kept.severity, first.code, first.severity) == (message(), "error", "test.left", "warning")
    assert first.parameters["cows"].items == ("a", "{b}", "<c>")


def test_stored_english_and_a_sentence_that_is_gone_still_show():
    gone = stored(STOP(price=1)) | {"$message": "test.gone"}
    with shouting():
        assert list(map(str, restored(["Old words.", gone]))) == ["Old words.", "Stop at 1.00."]


def test_a_code_is_one_sentences():
    with pytest.raises(ValueError, match="Two sentences"):
        Sentence("test.stop", Severity.ERROR, "Halt.")


def test_figures():
    assert [dollars(1310), dollars(-2.5), dollars(2.5, 0), dollars(-0.001)] == [
        "$1,310",
        "-$2.50",
        "$2",
        "$0",
    ]
    assert [figure(1200), figure(0.1250), figure(100, 0), figure(-1e-9)] == ["1,200", "0.125", "100", "0"]


def test_a_long_listing_is_stored_short_and_reads_the_same():
    made = LEFT(40_000, cows=Listing(map(str, range(40_000)), 2), bulls=BULLS(1))
    kept = json.dumps(stored(made))
    assert len(kept) < 3000
    again = restored(stored(restored(json.loads(kept))))
    assert str(again) == "40,000 cows have 1 bull: 0, 1 and 39,998 more."
