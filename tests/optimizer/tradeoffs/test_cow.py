import pytest

from tests.optimizer.small_farm import ACE, BOLT, CEDAR, DUNE, solved_plan, text, url


@pytest.fixture
def open_cow(producer, run_jobs, as_user):
    def opened(cow, user=producer, **rules):
        return as_user(user).get(url("tradeoffs:cow", solved_plan(producer, run_jobs, **rules), cow=cow))

    return opened


def barred(response):
    return {option.sire.id: option.barred for option in response.context["page"] if option.barred}


def test_a_heifer_sees_why_each_bull_is_barred(open_cow):
    assert barred(open_cow("9", heifer_calving_ease=2)) == {
        ACE: ["she is a heifer, and his calving ease is 3"],
        DUNE: ["she is a heifer, and his calving ease is not known"],
    }


def test_her_own_bull_leads_and_a_carrier_is_barred_for_a_carrier(open_cow):
    response = open_cow("10", locks={"10": CEDAR})
    assert response.context["page"][0].sire.id == CEDAR
    assert barred(response) == {ACE: ["25% risk of a defect"]}
    assert "This mating is locked" in text(response)


def test_untested_is_shown_as_untested_and_not_as_free(open_cow):
    [row] = open_cow("2", locks={"2": BOLT}).context["case"].recessives()
    assert (row.code, row.cow, row.sire, row.risk) == ("JH1", "Untested", "Tested free", 0)


def test_the_common_ancestor_of_half_sibs_is_found_when_other_animals_are_left_out(open_cow):
    response = open_cow("11", locks={"11": ACE}, left_out_cows=["2"], excluded_sires=[BOLT])
    [ancestor] = response.context["case"].main_ancestors()
    assert (ancestor.id, ancestor.inbreeding, ancestor.to_cow, ancestor.to_sire) == ("903JE9", 12.5, 1, 1)
    assert "inbreeding table" not in text(response)


def test_the_reason_counts_the_better_bulls_that_she_cannot_have(open_cow):
    response = open_cow("10", locks={"2": BOLT, "9": BOLT, "11": CEDAR}, excluded_sires=[DUNE])
    assert "Of those, 1 is barred for her by a rule; 1 is already on as many cows as allowed." in text(
        response
    )


def test_a_producer_gets_no_form_to_edit_with(open_cow):
    assert "Save as a new version" not in text(open_cow("2"))


def test_an_unknown_cow_is_not_found(open_cow):
    assert open_cow("404").status_code == 404
