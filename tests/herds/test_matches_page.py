import pytest
from django.urls import reverse

from accounts.models import LogEntry
from herds import loading
from herds.models import SireSummary
from herds.store import store_herd, store_sires
from tests.herds.breeding.support import bull, cow, percent
from tests.herds.test_pages import text

BULLS = [bull("7JE1", name="Birch"), bull("7JE2", name="Birch"), bull("7JE3", name="Cedar")]
COWS = [cow("1", sire="Birch"), cow("2", sire="Birch"), cow("3", sire="Cedar"), cow("4", sire="7JE77")]


@pytest.fixture
def summary(db):
    store_sires(summary := SireSummary(name="April"), BULLS)
    return summary


@pytest.fixture
def herd(producer, summary):
    store_herd(producer, COWS)
    return producer.herd


@pytest.fixture
def answer(as_user, producer, herd):
    def post(parent, animal, answer):
        data = {"text": parent, "animal": animal, "answer": answer}
        return text(as_user(producer).post(reverse("herds:matches", args=[herd.pk]), data, follow=True))

    return post


def figures(herd, summary):
    return percent(loading.breeding_data(herd, summary))


def test_the_page_lists_questions_by_the_cows_affected_then_the_links_and_the_rest(as_user, agent, herd):
    client = as_user(agent)
    assert "1 parent has a likely match" in text(client.get(herd.get_absolute_url()))
    page = text(client.get(reverse("herds:matches", args=[herd.pk])))
    parts = ("Birch Affects 2 cows. Birch 7JE1", "Cedar (1 cow) is Cedar 7JE3", "7JE77 Affects 1 cow")
    places = [page.index(part) for part in parts]
    assert places == sorted(places)


def test_answers_change_the_kinship_outlive_uploads_and_can_be_undone(answer, producer, herd, summary):
    assert "Answers on file Birch is 7JE2." in answer("Birch", "7JE2", "yes")
    assert "Linked for you" not in answer("Cedar", "7JE3", "no")
    store_herd(producer, [cow("1", sire="BIRCH"), cow("3", sire="Cedar")])
    store_sires(summary, [*BULLS, bull("7JE4")])
    assert figures(herd, summary) == [[0, 25, 0, 0], [0, 0, 0, 0]]
    answer("BIRCH", "7JE1", "yes")
    answer("Cedar", "7JE3", "undo")
    assert figures(herd, summary) == [[25, 0, 0, 0], [0, 0, 25, 0]]
    assert LogEntry.objects.filter(about=producer, text__contains="Birch is 7JE2").exists()


def test_an_answer_stays_within_its_herd(answer, other_producer, summary):
    answer("Birch", "7JE2", "yes")
    store_herd(other_producer, COWS[:1])
    assert figures(other_producer.herd, summary) == [[0, 0, 0]]


@pytest.mark.parametrize(
    ("animal", "fault"),
    [("nobody", "No animal on file has the ID"), ("", "Type the"), ("007JE77", "the same ID")],
)
def test_a_typed_id_that_leads_nowhere_is_refused(answer, herd, animal, fault):
    assert fault in answer("7JE77", animal, "yes")
    assert not herd.matches.exists()


def test_bulls_of_other_summaries_and_of_replaced_uploads_are_ancestors(herd, summary):
    store_sires(SireSummary(name="Old"), [bull("7JE77", sire="7JE50")])
    store_sires(summary, [bull("7JE50", sire="7JE60"), bull("7JE9", sire="7JE60")])
    store_sires(summary, [bull("7JE9", sire="7JE60")])
    store_sires(summary, [bull("7JE9", 301, sire="7JE60")])
    assert figures(herd, summary)[3] == [3.125]


def test_the_herds_settings_switch_the_estimate(as_user, producer, herd, summary):
    def save(**fields):
        as_user(producer).post(reverse("herds:herd_settings", args=[herd.pk]), {"name": "Hilltop", **fields})
        return loading.breeding_data(herd, summary).inbreeding_basis

    assert save() == "pedigree"
    assert save(base_inbreeding=7.5) == "estimated"
    assert save(base_inbreeding=7.5, unknown_parents="unrelated") == "pedigree"
