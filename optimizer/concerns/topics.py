"""What a plan's warnings are about, the gravest first, with a line and a remedy for each.

A warning of no topic here is still shown: in its own words, after the others of its severity.
"""

from dataclasses import dataclass
from typing import Literal

from wording import Sentence, Severity, phrase

Place = Literal[
    "",
    "flagged",
    "herd",
    "matches",
    "settings",
    "sires",
    "tank",
    "cows",
    "studs",
    "order",
    "types",
    "solver",
]
SERIOUS, WARNING, NOTE = Severity.SERIOUS, Severity.WARNING, Severity.NOTE


@dataclass(frozen=True)
class Topic:
    codes: str  # of the messages that it gathers into one line
    line: Sentence | None  # None keeps the message's own words, less its list of animals
    step: str = ""  # what to do
    place: Place = ""  # where to do it
    first_release: tuple[str, ...] = ()  # words of these, from when they were stored as English


ADD_SIRES = phrase("Add each cow's sire and maternal grandsire to the herd file")
ADD_PEDIGREE = phrase("Add a deeper pedigree")
MEND_PEDIGREE = phrase("Correct the pedigree and upload it again")
ADD_LACTATIONS = phrase("Add lactation numbers to the herd file, with 0 for heifers")
ADD_PRICES = phrase("Add prices")
CHECK_PRICES = phrase("Check the prices")
CHECK_BREEDS = phrase("Check the herd's breeds")

TOPICS = (
    Topic(
        "plan.close plan.known_close",
        Sentence(
            "concern.close",
            SERIOUS,
            "{count:,} mating is as close as half brother and sister, or closer.",
            "{count:,} matings are as close as half brother and sister, or closer.",
        ),
        phrase("See the cows, and use a second choice or limit inbreeding"),
        "flagged",
        ("Inbreeding is 12.5% or more",),
    ),
    Topic(
        "links.none links.none_but_estimated links.none_for_cows",
        Sentence("concern.no_pedigree", SERIOUS, "No pedigree was found, so a close mating cannot be seen."),
        ADD_SIRES,
        "herd",
        ("No pedigree was found",),
    ),
    Topic(
        "recessives.untested_bulls",
        Sentence(
            "concern.untested_bulls",
            SERIOUS,
            "The bulls have no result for a defect that some cows may pass on.",
        ),
        phrase("Ask the stud for its results, and add them to the bull list"),
    ),
    Topic(
        "heifers.no_lactations",
        Sentence("concern.no_heifers", SERIOUS, "The calving-ease limit protects no heifer."),
        ADD_LACTATIONS,
        "herd",
        ("The calving-ease limit protects no animal",),
    ),
    Topic(
        "heifers.unknown",
        Sentence(
            "concern.unknown_heifers",
            SERIOUS,
            "{count:,} cow has no lactation number, so the calving-ease limit skips her.",
            "{count:,} cows have no lactation number, so the calving-ease limit skips them.",
        ),
        ADD_LACTATIONS,
        "herd",
        ("Not treated as heifers",),
    ),
    Topic(
        "links.question links.more_questions",
        Sentence(
            "concern.not_linked",
            SERIOUS,
            "{count:,} parent is not linked, which can hide a close mating.",
            "{count:,} parents are not linked, which can hide a close mating.",
        ),
        phrase("Confirm the likely matches"),
        "matches",
    ),
    Topic(
        "ids.unclear",
        Sentence(
            "concern.unclear_ids",
            SERIOUS,
            "{count:,} ID could mean more than one animal, which can hide a close mating.",
            "{count:,} IDs could each mean more than one animal, which can hide a close mating.",
        ),
        phrase("Write them with their breed and sex"),
        "herd",
    ),
    Topic("breeds.other_by_ids breeds.mixed_list breeds.unknown", None, CHECK_BREEDS, "settings"),
    Topic(
        "inbreeding.floor",
        Sentence(
            "concern.floor", WARNING, "The pedigrees are thin, so the calves are more inbred than shown."
        ),
        phrase("Add the cows' sires, and use a bull list with expected future inbreeding"),
        "herd",
    ),
    Topic(
        "plan.idle_weight",
        Sentence(
            "concern.idle_weight", WARNING, "Too little kinship is known for inbreeding to steer this plan."
        ),
        ADD_SIRES,
        "herd",
    ),
    Topic(
        "types.short_of_heifers",
        Sentence(
            "concern.short_of_heifers",
            WARNING,
            "Expect about {expected:,.0f} heifer calves, short of the {needed:,} needed.",
        ),
        phrase("Use more sexed semen, or leave its share empty"),
        "types",
    ),
    Topic(
        "links.cows_without_parents",
        None,
        ADD_SIRES,
        "herd",
    ),
    Topic("links.bulls_without_parents", None, ADD_PEDIGREE, "herd", ("No parent is known",)),
    Topic("inbreeding.shallow_cows", None, ADD_PEDIGREE, "herd", ("The cows' pedigrees are shallow",)),
    Topic(
        "inbreeding.shallow_bulls",
        Sentence(
            "concern.shallow_bulls",
            WARNING,
            "{count:,} bull has a shallow pedigree, and may be closer to the herd than shown.",
            "{count:,} bulls have shallow pedigrees, and may be closer to the herd than shown.",
        ),
        ADD_PEDIGREE,
        "herd",
        ("Shallow pedigrees may make",),
    ),
    Topic(
        "links.ends",
        Sentence(
            "concern.lines_end",
            WARNING,
            "{count:,} ancestor is in no file, so inbreeding may be higher than shown.",
            "{count:,} ancestors are in no file, so inbreeding may be higher than shown.",
        ),
        ADD_PEDIGREE,
        "herd",
        ("These ancestors have no row",),
    ),
    Topic("estimate.no_ground", None, phrase("Give the breed's level of inbreeding"), "settings"),
    Topic(
        "supplied.no_matings supplied.animals_absent supplied.pairs_absent",
        Sentence("concern.table_gaps", WARNING, "The inbreeding table has gaps, which the pedigree fills."),
        phrase("Complete the table and upload it again"),
        "herd",
        ("The inbreeding table has no value",),
    ),
    Topic(
        "pedigree.own_sire pedigree.own_dam pedigree.loop pedigree.more_loops",
        Sentence("concern.loops", WARNING, "Some animals are on file as their own ancestors."),
        MEND_PEDIGREE,
        "herd",
    ),
    Topic(
        "pedigree.two_sires pedigree.two_dams pedigree.more_disagreements",
        Sentence("concern.two_parents", WARNING, "The files disagree on the parents of some animals."),
        MEND_PEDIGREE,
        "herd",
    ),
    Topic(
        "ids.mismatched pedigree.both_sexes pedigree.reused_numbers",
        Sentence("concern.clashing_ids", WARNING, "Some IDs in the files contradict each other."),
        MEND_PEDIGREE,
        "herd",
    ),
    Topic(
        "bulls.no_price",
        Sentence(
            "concern.no_price",
            WARNING,
            "{count:,} bull has no price, so he was left out.",
            "{count:,} bulls have no price, so they were left out.",
        ),
        ADD_PRICES,
        "sires",
        ("with no price (",),
    ),
    Topic("prices.assumed", None, ADD_PRICES, "sires"),
    Topic(
        "plan.no_bill",
        Sentence("concern.no_bill", WARNING, "No bull has a price, so the plan has no bill."),
        ADD_PRICES,
        "sires",
    ),
    Topic(
        "prices.sexed_stands_in",
        Sentence("concern.sexed_prices", WARNING, "Some bulls are costed at their price for sexed semen."),
        CHECK_PRICES,
        "sires",
    ),
    Topic("prices.unknown_ids", None, CHECK_PRICES, "sires", ("The price list has",)),
    Topic(
        "bulls.revalued",
        Sentence("concern.revalued", WARNING, "The sire files disagree on the net merit of some bulls."),
        phrase("Upload only the newest list"),
        "sires",
    ),
    Topic(
        "tank.stranded",
        Sentence(
            "concern.stranded",
            WARNING,
            "{count:,} bull in the tank is no candidate, so his straws are not used.",
            "{count:,} bulls in the tank are no candidates, so their straws are not used.",
        ),
        phrase("Check their prices and the choice of candidates"),
        "sires",
        ("In the tank but not among",),
    ),
    Topic("previous.tank_not_first", None, phrase("Loosen a rule to use more of them"), "order"),
    Topic(
        "tank.empty", None, phrase("Check the straws in the tank"), "tank", ("The tank was to be used up",)
    ),
    Topic("locks.cow_absent", None, phrase("Remove those locks"), "cows", ("Locked to a bull, but not",)),
    Topic(
        "discounts.idle",
        Sentence("concern.idle_discount", WARNING, "No bull is from {studs}, so those discounts do nothing."),
        phrase("Write the stud as the bull list does"),
        "studs",
    ),
    Topic("previous.bulls_gone previous.no_cow_in_common", None, phrase("Print the chart again")),
    Topic("cows.trait_estimated", None, phrase("Add the cows' own figures to the herd file"), "herd"),
    Topic(
        "proof.stopped proof.ideals_unproven",
        Sentence(
            "concern.time_limit", WARNING, "Time ran out. The plan keeps every rule, but may not be the best."
        ),
        phrase("Allow more time"),
        "solver",
    ),
    Topic("cows.covers_pregnant", None, phrase("Leave them out in the farm's rules"), "order"),
    Topic(
        "estimate.from_bulls estimate.from_base estimate.from_cows estimate.from_own estimate.by_year "
        "estimate.base_unused estimate.unrated",
        Sentence("concern.estimate", NOTE, "Inbreeding is estimated where the pedigrees end."),
    ),
    Topic(
        "links.made",
        Sentence(
            "concern.linked",
            NOTE,
            "{count:,} loosely written parent was linked to the one animal that fits.",
            "{count:,} loosely written parents were each linked to the one animal that fits.",
        ),
        phrase("Check the links"),
        "matches",
    ),
    Topic(
        "links.ends_estimated",
        Sentence(
            "concern.lines_estimated",
            NOTE,
            "{count:,} ancestor is in no file, so the rest of that line is estimated.",
            "{count:,} ancestors are in no file, so the rest of their lines is estimated.",
        ),
    ),
    Topic(
        "links.found",
        Sentence("concern.found", NOTE, "Some parents have no row of their own in the files."),
        first_release=("Parents found on file",),
    ),
    Topic(
        "cows.merit_estimated",
        Sentence(
            "concern.merit_estimated",
            NOTE,
            "Net merit is estimated for {count:,} cow.",
            "Net merit is estimated for {count:,} cows.",
        ),
    ),
    Topic(
        "tank.odd_straws",
        Sentence("concern.odd_straws", NOTE, "Some straws stay in the tank, being too few for a cow."),
    ),
)
IMPLIED = {"links.how_to_match"}  # advice that a topic's own step gives
