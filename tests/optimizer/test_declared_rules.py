"""One declaration is behind a rule's flag, keyword, form field, reason and diagnosis."""

from dataclasses import dataclass

import pytest
from django.core.exceptions import ValidationError

from declared.forms import form_field, on_page
from declared.settings import declare, settings_of
from declared.values import BadValue, Number
from herds.breeding import assemble
from herds.breeding.settings import HerdSettings
from optimizer import inputs
from optimizer.models import HerdRules, Plan
from optimizer.planning import ImpossiblePlan, Options, Rules, build_scenario, make_report
from optimizer.planning.limits import limits_in_force
from optimizer.planning.limits.pairs import PairRule
from optimizer.planning.packing import REPORT_VERSION, pack_report, unpack_report
from optimizer.planning.proof import what_is_proven
from optimizer.versions import solve_again
from tests.herds.breeding.support import bull, cow
from tests.herds.test_pages import text
from tests.optimizer.small_farm import newest, solved_plan, url
from tests.wording.support import shouting
from wording import Sentence, Severity

NUMBERS = [s for s in on_page(Rules, Options, HerdSettings) if isinstance(s.kind, Number)]


@pytest.mark.parametrize("setting", NUMBERS, ids=lambda setting: setting.name)
def test_the_form_and_the_flag_take_the_same_values(setting):
    for value in (-1, 0, 0.005, 1, 2.5, 20, 50, 100, 101, 900, 1e7):
        check_alike(setting, value)


def check_alike(setting, value):
    typed = value * 100 if setting.kind.unit == "share" else value
    try:
        expected = setting.read(str(value))
    except BadValue:
        expected = None
    if value > (setting.most_on_site or value):
        expected = None
    if expected is None:
        with pytest.raises(ValidationError):
            form_field(setting).clean(str(typed))
    else:
        assert form_field(setting).clean(str(typed)) == expected


@dataclass(frozen=True)
class MoreRules(Rules):
    top_price: float | None = declare(
        None,
        Number(0),
        "Dearest straw",
        effect=PairRule(
            key="price",
            figures=lambda scenario: scenario.columns["price"],
            name=Sentence("test.price_rule", Severity.PHRASE, "the top price of {value}"),
            why=Sentence("test.price_why", Severity.PHRASE, "he costs {figure}"),
            advice=Sentence("test.price_advice", Severity.NOTE, "Pay {value}."),
        ),
    )


def test_a_new_pair_rule_bars_explains_itself_and_is_diagnosed():
    data = assemble([cow("1", lactation=0)], [bull("A", 500, price=30), bull("B", 400, price=20.5)])

    def scenario(price):
        return build_scenario(data, [], MoreRules(top_price=price), Options(max_share=1))

    assert make_report(scenario(25), {"net_merit": 1})["matings"][0]["sire"] == "B"
    assert [limit.why_barred(0, 0) for limit in limits_in_force(scenario(25))] == ["he costs 30"]
    with pytest.raises(
        ImpossiblePlan, match=r"by the top price of 10\.\nPay 20\.5\. That is needed for 1 cow"
    ):
        make_report(scenario(10), {"net_merit": 1})


def test_a_plan_from_before_a_rule_existed_is_not_marked_as_changed(producer, as_user, run_jobs):
    plan = solved_plan(producer, run_jobs)
    Plan.objects.update(rules={}, options={"max_share": 0.5})
    plan.refresh_from_db()
    assert inputs.changes_since(plan) == []
    assert "made under other rules" not in text(as_user(producer).get(f"/herds/{plan.herd_id}/rules/"))
    HerdRules.objects.update(max_sires=3)
    assert inputs.changes_since(plan) == ["the farm's rules"]


def test_every_setting_has_a_default_that_it_would_accept():
    for setting in settings_of(Rules, Options, HerdSettings):
        assert setting.read(setting.default) == setting.default


def test_a_report_of_a_later_release_is_refused_in_words(monkeypatch):
    monkeypatch.setattr("optimizer.planning.packing.REPORT_VERSION", REPORT_VERSION + 1)
    blob = pack_report({"warnings": [], "broken_rules": []})
    monkeypatch.undo()
    with pytest.raises(ValueError, match="newer Sireweb"):
        unpack_report(blob, lambda: False)


def test_a_stored_plans_warnings_reasons_and_failure_are_worded_when_shown(producer, as_user, run_jobs):
    plan, client = (
        solved_plan(producer, run_jobs, left_out_cows=["2"], heifer_calving_ease=2),
        as_user(producer),
    )
    HerdRules.objects.update(budget=1)
    solve_again(plan, producer)
    run_jobs()
    with shouting():
        assert "LEFT OUT ON REQUEST: 1 COW." in text(client.get(url("optimizer:warnings", plan)))
        assert "SHE IS A HEIFER, AND HIS CALVING EASE IS 3" in text(
            client.get(url("tradeoffs:cow", plan, cow="9"))
        )
        assert "NO PLAN MEETS THE SEMEN BUDGET OF $1." in text(client.get(url("optimizer:plan", newest())))
    assert newest().error.startswith("No plan meets the semen budget of $1.")


@pytest.mark.parametrize(
    ("status", "ideals", "bound", "words"),
    [
        ("optimal", True, 0.2, "Proven optimal: no plan within the rules balances these goals better."),
        ("optimal", True, 0.19935, "better by more than 0.07% of the way from worst to best."),
        ("time_limit", True, 0.15, "a better one could gain at most 5% of the way"),
        ("time_limit", False, 0, "how far it is from the best plan is not known."),
    ],
)
def test_what_was_proven_is_said_in_a_farmers_terms(status, ideals, bound, words):
    report = {"status": status, "ideals_proven": ideals, "score": 0.2, "bound": bound, "optimum": None}
    assert words in what_is_proven(report | {"no_waste_proven": True})
    assert ("too many orders" in what_is_proven(report | {"no_waste_proven": False})) == (status == "optimal")


def test_a_stored_choice_gives_its_label_as_any_django_column_does():
    assert HerdRules(method="minisum").get_method_display() == "MINISUM: the best weighted total"
