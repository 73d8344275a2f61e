import csv
import io

import pytest

from optimizer.planning.exports import order_csv
from tests.sireweb.test_plan_command import run  # noqa: F401

UNPRICED = "naab,NM$\n7HO1,900\n7HO2,800\n"
MIXED = "id,NM$,breed\n101,400,HO\n102,400,HO\n103,300,JE\n"
BOTH = "naab,NM$,price\n7HO1,900,20\n7HO2,850,20\n7JE1,600,20\n7JE2,500,20\n"


@pytest.fixture
def plan(run):  # noqa: F811
    defaults = {"weights": "net_merit=1", "herd": "id,NM$\n1,100\n"}
    return lambda *flags, **more: run("--max-share", 1, *flags, **defaults | more)


def test_a_list_without_prices_gives_a_plan_without_a_bill_while_cost_has_no_weight(plan):
    [order] = plan(sires=UNPRICED).plan["portfolio"]
    assert (order["sire"], order["units"], order["price"], order["cost"]) == ("7HO1", 2, None, None)
    text = plan(sires=UNPRICED, as_json=False).out
    assert text.startswith("1 cow, 1 bull: order 2 units\n")
    assert "Cost" not in text
    for refused in (plan(sires=UNPRICED, weights="semen_cost=1"), plan("--budget", 50, sires=UNPRICED)):
        assert refused.code == 2
        assert "default price" in refused.err


def test_a_default_price_is_marked_wherever_it_shows(plan):
    given = {"sires": "naab,NM$,price\n7HO1,900,\n7HO2,800,30\n", "herd": "id\n1\n2\n"}
    flags = ("--default-price", "$25", "--max-share", 0.5)
    result = plan(*flags, **given)
    assert [(o["price"], o["price_assumed"]) for o in result.plan["portfolio"]] == [(25, True), (30, False)]
    assert "A price of $25 is assumed for 1 bull" in result.err
    text = plan(*flags, as_json=False, **given).out
    assert "for $110, at assumed prices" in text
    assert text.count("price assumed") == 1
    assert "Semen cost, assumed" in text


def test_the_order_file_says_which_prices_are_assumed(plan):
    report = plan("--default-price", 25, sires=UNPRICED).plan
    [row] = csv.DictReader(io.StringIO(order_csv(report).decode("utf-8-sig")))
    assert (row["price"], row["note"]) == ("25.0", "price assumed")


@pytest.mark.parametrize(
    ("sires", "prices", "expected"),
    [
        ("naab,NM$,price\n200JE01183,500,22\n", "777JE1183,48\n", 22),
        ("naab,NM$,price\n200JE01183,500,22\n777JE1183,500,\n", "507JE9,1\n200JE1183,24\n", 24),
        ("naab,NM$\n7JE1,500\n", "507JE1,48\n7JE1,24\n", 24),
        ("naab,NM$\n7JE1,500\n", "507JE1,48\n", 48),
        ("naab,NM$,price\n507JE1,500,40\n", "507JE1,48\n", 48),
        ("naab,reg,NM$,price\n29JE1,JEUSA70000001,500,22\n529JE1,JEUSA70000001,500,45\n", "529JE1,48\n", 22),
        ("naab,NM$,price\n551JE1,500,22\n", "551JE1,48\n", 48),
    ],
)
def test_a_sexed_codes_price_never_replaces_a_conventional_one(plan, sires, prices, expected):
    assert plan(sires=sires, prices=f"naab,price\n{prices}").plan["portfolio"][0]["price"] == expected


def test_each_cow_gets_her_own_breed_unless_the_farm_crosses(plan):
    assert plan(herd=MIXED, sires=BOTH).sires == ["7HO1", "7HO1", "7JE1"]
    assert plan("--breed", "HO", "JE", herd=MIXED, sires=BOTH).sires == ["7HO1", "7HO1", "7JE1"]
    assert plan("--cross", herd=MIXED, sires=BOTH).sires == ["7HO1"] * 3
    assert plan("--top", 1, herd=MIXED, sires=BOTH).sires == ["7HO1", "7HO1", "7JE1"]
    assert plan(herd=MIXED, sires=BOTH).plan["matings"][2]["backups"] == []


def test_a_lock_may_cross(plan):
    herd = "id,breed,locked_sire\n1,HO,\n2,JE,7HO2\n3,JE,\n"
    assert plan(herd=herd, sires=BOTH).sires == ["7HO1", "7HO2", "7JE1"]


@pytest.mark.parametrize("cross", ["3,XX,,", "3,,7JE8,7HO9"])
def test_the_farm_says_what_crossbred_cows_get(plan, cross):
    given = {"herd": f"id,breed,sire,mgs\n1,JE,,\n2,JE,,\n{cross}\n", "sires": BOTH}
    unasked = plan(**given)
    assert unasked.sires == ["7JE1"] * 3
    assert "Jersey bulls, the herd's commonest breed, are used on 1 crossbred cow" in unasked.err
    for choice in ("ho", "any"):
        assert plan("--crossbreds", choice, **given).sires == ["7JE1", "7JE1", "7HO1"]


def test_the_share_limit_applies_within_each_breed(plan):
    herd = "id,breed\n" + "".join(f"{n},{'HO' if n <= 6 else 'JE'}\n" for n in range(1, 9))
    orders = plan("--max-share", 0.5, herd=herd, sires=BOTH).plan["portfolio"]
    assert {order["sire"]: order["cows"] for order in orders} == {"7HO1": 3, "7HO2": 3, "7JE1": 1, "7JE2": 1}


def test_a_breed_with_too_few_bulls_or_none_is_named_with_what_would_work(plan):
    herd = "id,breed\n" + "".join(f"{n},{'HO' if n <= 4 else 'JE'}\n" for n in range(1, 8))
    few = plan("--max-share", 0.5, herd=herd, sires=BOTH)
    assert few.code == 3
    assert "too few Jersey bulls" in few.err
    assert "too few Holstein" not in few.err
    assert "Raise the share limit to 0.67" in few.err
    assert plan("--max-share", 0.67, herd=herd, sires=BOTH).code == 0
    none = plan(herd=MIXED, sires="naab,NM$,price\n7HO1,900,20\n")
    assert none.code == 3
    assert "No Jersey bull is on offer for 1 cow (103)" in none.err
    assert "Allow crossing" in none.err


def test_a_lone_daughter_of_another_breeds_bull_does_not_stop_the_plan(plan):
    herd = "id,sire\n1,7HO8\n2,7HO9\n3,7JE9\n"
    assert plan(herd=herd, sires="naab,NM$,price\n7HO1,900,20\n").sires == ["7HO1"] * 3


def test_bulls_with_no_result_for_a_defect_of_the_cows_are_pointed_out(plan):
    given = {"herd": "id,carrier\n1,HH1\n2,HH5\n", "sires": "naab,NM$,price,HH5\n7HO1,900,20,0\n"}
    err = plan(**given).err
    assert "No bull has a result for HH1, which 1 cow may pass on" in err
    assert "result for HH5" not in err
