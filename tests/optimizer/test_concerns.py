import re

import pytest
from django.urls import reverse

from herds.breeding import candidates, coverage
from optimizer.concerns.ranking import ranked
from optimizer.concerns.topics import IMPLIED, TOPICS
from optimizer.models import Plan
from optimizer.models.plan import report_fields
from optimizer.planning import notes, plan_notes
from optimizer.planning.labels import named_bulls
from tests.farms import link_path
from tests.optimizer.small_farm import ACE, DUNE, solved_plan, text, url
from wording import Listing, Sentence, Severity, joined, restored, stored
from wording.language import speaking

NUMBERS = [str(number) for number in range(1001, 1301)]
UNPRICED = candidates.BULLS_LEFT_OUT(300, reason=candidates.NO_PRICE(), bulls=Listing(NUMBERS, 5))
UNSOLD = candidates.BULLS_LEFT_OUT(2, reason=candidates.NOT_ON_SALE(), bulls=Listing(["7JE1", "7JE2"]))
# As release 1.0.0 worded them, in its order.
FIRST_RELEASE = [
    "Left out: 7 bulls with no price (7JE1001, 7JE1002, 7JE1003, 7JE1004, 7JE1005 and 2 more).",
    "Parents found on file: 3 sires and 0 dams of 4 cows.",
    "These ancestors have no row in any file, so their lines end there and inbreeding may be understated: "
    "A (2 cows) and B (1 cow).",
    "Inbreeding is 12.5% or more in 2 matings: cow 9 and cow 11.",
    "Shallow pedigrees may make 2 bulls look less related to the herd than is true. Complete generations "
    "known: A (0.5) and B (1.0).",
]


def lines(*warnings):
    return [concern.line for concern in ranked(restored(stored(list(warnings))))]


def test_the_gravest_comes_first_and_no_line_lists_animals():
    questions = [coverage.NOT_LINKED(parent=name, animals=Listing("AB", either=True)) for name in "XY"]
    assert lines(
        UNSOLD,
        UNPRICED,
        *questions,
        coverage.MORE_MATCHES(5),
        coverage.HOW_TO_MATCH(),
        coverage.BULLS_WITHOUT_PARENTS(300, animals=Listing(NUMBERS)),
        plan_notes.CLOSE(1, percent=12.5, cows=Listing(["cow 9"])),
    ) == [
        "1 mating is as close as half brother and sister, or closer.",
        "7 parents are not linked, which can hide a close mating.",
        "No parent is known for 300 bulls, so their close relatives may be missed.",
        "300 bulls have no price, so they were left out.",
        "Left out: 2 bulls not on sale.",
    ]


def test_a_warning_of_no_topic_is_ranked_by_its_own_severity():
    grave = Sentence("test.grave", Severity.SERIOUS, "{cows} may be hurt.")(cows=Listing("12"))
    no_pedigree = joined([coverage.NO_PEDIGREE(), coverage.PEDIGREE_ADVICE()])
    assert lines(UNPRICED, grave, no_pedigree)[:2] == [
        "No pedigree was found, so a close mating cannot be seen.",
        "1 and 2 may be hurt.",
    ]


def test_the_list_comes_out_of_a_spanish_sentence_too():
    with speaking("es"):
        (concern,) = ranked([UNSOLD])
        assert concern.line != "Left out: 2 bulls not on sale."
        assert not re.search(r"7JE|[()]", concern.line)
        assert concern.details({})[0][1][0].items == ("7JE1", "7JE2")


def test_the_details_name_the_bulls_and_count_those_that_were_not_stored():
    (stranded,) = ranked([notes.TANK_STRANDED(bulls=named_bulls(["7JE1", "7JE2"]))])
    assert stranded.details({"7JE1": "Ace (7JE1)"})[0][1][0].items == ("Ace (7JE1)", "7JE2")
    ((_, (bulls,)),) = ranked([restored(stored(UNPRICED))])[0].details({})
    assert (len(bulls.items), bulls.dropped) == (200, 100)


def test_every_topic_names_real_messages_and_all_but_notes_say_what_to_do():
    assert {code for topic in TOPICS for code in topic.codes.split()} | IMPLIED <= Sentence.by_code.keys()
    assert all(topic.step or topic.line.severity == Severity.NOTE for topic in TOPICS)


@pytest.fixture
def plan(producer, run_jobs):
    return solved_plan(producer, run_jobs, locks={"11": ACE}, excluded_sires=[DUNE])


def test_the_summary_leads_to_the_remedy_and_keeps_the_animals_a_tap_away(plan, as_user, producer, client):
    summary = text(as_user(producer).get(plan.get_absolute_url()))
    shown = re.findall(r'<li class="(serious|warning|note)"><p>(.*?)</p>', summary)
    assert [severity for severity, _ in shown] == ["serious", "warning", "warning"]
    assert url("optimizer:cows", plan, flagged=1) in shown[0][1]
    assert DUNE not in summary
    page = text(as_user(producer).get(url("optimizer:warnings", plan)))
    assert f"<li>Dune ({DUNE})</li>" in page

    herd_link = f'href="{reverse("herds:herd", args=[plan.herd_id])}">Add'
    client.post(link_path(plan.survey, producer))
    assert herd_link in page
    assert herd_link not in text(client.get(url("optimizer:warnings", plan)))


def test_the_first_releases_english_warnings_are_ranked_and_shown_whole(plan, as_user, producer):
    Plan.objects.update(**report_fields(plan.report | {"warnings": FIRST_RELEASE}))
    page = text(as_user(producer).get(url("optimizer:warnings", plan)))
    assert sorted(FIRST_RELEASE, key=page.index) == [FIRST_RELEASE[at] for at in (3, 4, 2, 0, 1)]
    assert lines(*FIRST_RELEASE)[1:4] == [
        "Shallow pedigrees may make 2 bulls look less related to the herd than is true.",
        FIRST_RELEASE[2].partition(":")[0] + ".",
        "Left out: 7 bulls with no price.",
    ]
