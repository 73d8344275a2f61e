"""What the readers say is worded when it is shown, with nothing of the file's own changed."""

import json
import re
from pathlib import Path

import pytest

from herds import files
from herds.files import InputError, Source
from surveys.answer_files import read_answers
from tests.wording.support import shouting
from wording import Listing, Message, language, restored, stored


def source(tmp_path, text):
    (path := tmp_path / "f.csv").write_text(text)
    return Source("f.csv", path)


def shouted(message):
    with shouting():
        return str(restored(json.loads(json.dumps(stored(message)))))


def test_an_error_is_one_message_for_all_its_faults(tmp_path):
    with pytest.raises(InputError) as caught:
        files.read_sires([source(tmp_path, "id,net_merit,price\nb1,many,2\nb2,5,-3\nb3,1,2\nb3,4,2\n")])
    english = [
        'f.csv, row 2, column net_merit, value "many": This is not a number.',
        'f.csv, row 3, column price, value "-3": A price cannot be below 0.',
        'f.csv, row 5, column net_merit, value "4": b3 is also in row 4, with net merit 1. '
        "Keep the row that is right.",
    ]
    error = caught.value
    assert str(error).splitlines() == error.message.splitlines() == list(map(str, error.faults)) == english
    assert (error.message.severity, error.faults[0].message.code) == ("error", "files.not_a_number")
    assert shouted(error.message).splitlines() == [
        'f.csv, ROW 2, COLUMN net_merit, VALUE "many": THIS IS NOT A NUMBER.',
        'f.csv, ROW 3, COLUMN price, VALUE "-3": A PRICE CANNOT BE BELOW 0.',
        'f.csv, ROW 5, COLUMN net_merit, VALUE "4": b3 IS ALSO IN ROW 4, WITH NET MERIT 1. '
        "KEEP THE ROW THAT IS RIGHT.",
    ]


@pytest.mark.parametrize(
    ("read", "text", "severity"),
    [
        (files.read_herd, "id,net_merit,lab\n1,5,HH1C\n", "serious"),
        (files.read_herd, "id,net_merit,pere\n1,5,7JE01234\n", "serious"),
        (files.read_pedigree, "id,dam\na1,a2\n", "serious"),
        (files.read_prices, "id,price,other\nb1,5,7JE01234\n", "warning"),
        (files.read_herd, "id,net_merit,registration\n1,5,8.4E+14\n", "warning"),
        (files.read_herd, "id,net_merit\n1,5\n1,5\n", "note"),
    ],
)
def test_a_warning_is_as_grave_as_what_it_can_do_to_a_calf(tmp_path, read, text, severity):
    assert [w.with_place.severity for w in read([source(tmp_path, text)]).warnings] == [severity]


def loose_text(message):
    """The parameters, however deep, that no translation reaches."""
    if isinstance(message, Message):
        return [text for value in message.parameters.values() for text in loose_text(value)]
    if isinstance(message, Listing | tuple):
        return [text for item in getattr(message, "items", message) for text in loose_text(item)]
    return [message] if isinstance(message, str) else []


def test_no_file_read_as_any_kind_gives_plain_english():
    readers = [
        files.read_herd,
        files.read_sires,
        files.read_pedigree,
        files.read_prices,
        files.read_inbreeding,
    ]
    readers.append(lambda sources: read_answers(sources[0]))
    notices = []
    for path in sorted(Path(__file__).with_name("cases").glob("*/*")):
        for read in readers:
            try:
                notices += read([Source("f", path)]).warnings
            except InputError as error:
                notices += [*error.faults, *getattr(error, "warnings", ())]
    assert len(notices) > 100
    for notice in notices:
        assert isinstance(notice.message, Message), notice
        assert not [text for text in loose_text(notice.message) if re.search(r"[a-z] [a-z]+[.?]$", text)], (
            notice
        )


def test_the_site_uses_djangos_translation():
    from django.utils import translation

    assert language.current() is translation
