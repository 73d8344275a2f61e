"""The columns of each kind of file, and the headings they go by."""

import hashlib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from herds.files import limits

UNIT = re.compile(r"[(\[]\s*(us|\$|€|£|usd|cad|eur|dollars?|%|percent|fraction|per |/|yy|mm|dd)[^)\]]*[)\]]")
NOT_A_BULL = {"name", "cowname", "netmerit", "nm", "total", "average", "mean", "avg", "min", "max"}
IDENTIFIERS = ("id", "naab", "registration", "ear_tag")


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    spellings: str = ""  # other headings, best first, separated by commas

    @cached_property
    def headings(self) -> list[str]:
        """The key comes first, unless the spellings give it another place."""
        others = [plain(heading) for heading in self.spellings.split(",") if heading]
        return others if plain(self.key) in others else [plain(self.key), *others]


@dataclass(frozen=True)
class Layout:
    noun: str  # with its article
    columns: tuple[Column, ...]
    required: tuple[tuple[str, ...], ...]  # one column of each group
    names: str = "$^"  # what a sheet or a zipped file of this kind tends to be called
    last_resort_id: str = ""  # headings that identify the animal only when nothing else does
    keeps_other_columns: bool = False
    row_limit: int = limits.LISTED_ANIMALS

    def match(self, headings: Sequence[str]) -> dict[str, int]:
        """Column key -> position among the headings."""
        positions: dict[str, int] = {}
        for position, heading in enumerate(headings):
            positions.setdefault(plain(heading), position)
        found: dict[str, int] = {}
        identifiers = [column for column in self.columns if column.key in IDENTIFIERS]
        named = any(spelling in positions for column in identifiers for spelling in column.headings)
        for column in self.columns:
            spellings = column.headings
            if column.key == "id" and not named:
                spellings = list(map(plain, self.last_resort_id.split(",")))
            if spelling := next((spelling for spelling in spellings if spelling in positions), ""):
                found[column.key] = positions.pop(spelling)
        return found

    def missing(self, found: Mapping[str, int]) -> list[str]:
        return [group[0] for group in self.required if not any(key in found for key in group)]


@lru_cache(maxsize=4096)
def plain(heading: str) -> str:
    """A heading or a word without its case, accents, punctuation and unit."""
    text = unicodedata.normalize("NFKD", heading).casefold()
    return re.sub(r"[\W_]", "", UNIT.sub("", text).replace("%", "percent"))


def signature(headings: Sequence[str]) -> str:
    spellings = sorted({heading.casefold() for heading in headings if heading})
    return hashlib.sha256("\n".join(spellings).encode()).hexdigest()[:24]


def _each(stems: str, endings: str) -> str:
    return ",".join(f"{stem} {ending}" for ending in endings.split(",") for stem in stems.split(","))


REGISTERED = "official id,registration,registration number,reg,reg no,reg number,reg id,id17,intl id"
CODED = "naab,naab code,code"
GRANDSIRE = "mgs,maternal grandsire,dam sire,dams sire,sire of dam"
GREAT_GRANDSIRE = "mggs,mmgs,maternal great grandsire"

ID = Column("id", "ID", "animal id,animal,animal number,animal no,indiv,individual,individual id,anim id")
COW_ID = replace(
    ID,
    spellings=f"{_each('cow', 'id,number,no')},{ID.spellings},cow,barn id,barn number,barn no,farm id,"
    "on farm id,management number,control number,heifer id,heifer",
)
BULL_ID = replace(ID, spellings=f"bull id,{ID.spellings}")
NAAB = Column("naab", "NAAB code", "naab code,naab id,naab number,naab no,semen code,bull code")
REGISTRATION = Column("registration", "Registration", f"{REGISTERED},international id,cdcb id,interbull id")
EAR_TAG = Column("ear_tag", "Ear tag", "eid,rfid,electronic id,usda id,840 tag,tag,tag number")
NAME = Column("name", "Name", "short name,animal name,cow name,bull name,bname,barn name,reg name,full name")
NET_MERIT = Column(
    "net_merit",
    "Net merit",
    "nm,lifetime net merit,lnm,gnm,pta nm,gpta nm,pta net merit,nm dollars,net merit dollars,net merit usd,"
    "nm usd,merit",
)
PRICE = Column(
    "price",
    "Price",
    f"{_each('price,cost', 'per unit,unit,per straw,straw,per dose,dose,usd')},semen price,unit price,"
    "straw price,conventional price,retail price,list price,retail,semen cost,unit cost,cost",
)
BIRTH = Column(
    "birth_date", "Birth date", "bdat,born,birth,dob,date of birth,bdate,birth year,year of birth,yob"
)
SEX = Column("sex", "Sex", "gender")
BREED = Column("breed", "Breed", "cbrd,breed code,brd")
CARRIER = Column(
    "carrier", "Recessives", "carriers,carrier of,recessives,recessive codes,haplotypes,genetic codes"
)
INBREEDING_FIGURES = (
    Column(
        "efi",
        "Expected future inbreeding",
        _each(
            "efi,expected future inbreeding,exp fut inb,pedigree future inbreeding,ped efi", ",percent,pct"
        ),
    ),
    Column(
        "genomic_efi",
        "Genomic future inbreeding",
        _each("gfi,gefi,genomic future inbreeding,gen fut inb,fut inbrd,genomic efi", ",percent,pct"),
    ),
    Column("own_inbreeding", "Own pedigree inbreeding", _each("ped inb,pedigree inbreeding", ",percent,pct")),
)
PARENTS = (
    Column(
        "sire",
        "Sire",
        f"{_each('sire,sire of record', REGISTERED)},sreg,sire17,sire id,sire,father,father id",
    ),
    Column("sire_naab", "Sire's NAAB code", f"{_each('sire,sire of record', CODED)},sid,sire of record"),
    Column(
        "dam",
        "Dam",
        f"{_each('dam,dam of record', REGISTERED)},dreg,dam17,dam id,dam,mother,mother id,dam of record",
    ),
    Column("dam_number", "Dam's barn number", "did,dam no,dam barn id,dam farm id"),
    Column("mgs", "Maternal grandsire", f"{_each(GRANDSIRE, REGISTERED)},maternal grandsire id,{GRANDSIRE}"),
    Column("mgs_naab", "Maternal grandsire's NAAB code", f"{_each(GRANDSIRE, CODED)},mgsid"),
    Column("mggs", "Maternal great-grandsire", _each(GREAT_GRANDSIRE, f",id,{REGISTERED},{CODED}")),
    Column("sire_stack", "Sire x MGS x MGGS", "sire x mgs x mggs,sire x mgs,sire mgs mggs,sire mgs,pedigree"),
)

HERD = Layout(
    "a herd",
    (
        *(COW_ID, REGISTRATION, EAR_TAG, NAME, NET_MERIT, *PARENTS, BIRTH, BREED, SEX, CARRIER),
        *INBREEDING_FIGURES,
        Column("status", "Status", "cow status,animal status,repro status,rpro,rc,repro code,active"),
        Column("do_not_breed", "Do not breed", "dnb"),
        Column("lactation", "Lactation", "lact,lactation number,lactation no,lact no,parity"),
        Column("locked_sire", "Locked sire", "locked bull"),
    ),
    required=(IDENTIFIERS,),
    names="herd|cow|heifer|female",
    last_resort_id="number,no,name,cow name",
    keeps_other_columns=True,
)
SIRES = Layout(
    "a bull list",
    (
        *(BULL_ID, NAAB, REGISTRATION, replace(NAME, spellings=f"{NAME.spellings},bull"), NET_MERIT, PRICE),
        *(*PARENTS, BIRTH, BREED, SEX, CARRIER, *INBREEDING_FIGURES),
        Column("stud", "Stud", "company,ai company,stud name,stud code,supplier,controller,marketer"),
        Column("status", "Status", "naab status,ai status"),
        Column(
            "calving_ease", "Calving ease", _each("sce,sire calving ease,calving ease,pta sce,ce", ",percent")
        ),
        Column("max_units", "Most units", "maximum units,units available,available units"),
        Column("in_tank", "Units in the tank", "units in tank,tank,on hand,units on hand,inventory"),
    ),
    required=(IDENTIFIERS,),
    names="sire|bull",
    last_resort_id="code,sire id,sire code,sire naab,bull,sire,name,bull name,short name",
    keeps_other_columns=True,
)
PEDIGREE = Layout(
    "a pedigree",
    (
        replace(ID, spellings=f"{ID.spellings},cow id,bull id,calf id"),
        NAAB,
        REGISTRATION,
        NAME,
        *PARENTS,
        BIRTH,
    ),
    required=(IDENTIFIERS, ("sire", "sire_naab", "sire_stack", "dam", "dam_number")),
    names="ped",
    last_resort_id=f"{COW_ID.spellings},bull,progeny,offspring,calf,label,ear tag,eid,name",
    row_limit=limits.ROWS,
)
PRICES = Layout(
    "a price list",
    (BULL_ID, NAAB, REGISTRATION, PRICE),
    required=(IDENTIFIERS, ("price",)),
    names="price",
    last_resort_id=SIRES.last_resort_id,
)
INBREEDING = Layout(
    "an inbreeding table",
    (
        Column("cow", "Cow", "cow id,cow number,dam,dam id,female,female id,animal id,animal,id"),
        Column("sire", "Bull", "sire id,bull,bull id,naab,naab code,sire naab,male,service sire"),
        Column(
            "inbreeding",
            "Inbreeding",
            _each(
                "inbreeding,progeny inbreeding,expected inbreeding,expected progeny inbreeding,"
                "genomic inbreeding,inbreeding coefficient,inb,kinship,coancestry,f",
                ",percent,pct,fraction",
            )
            + ",percent inbreeding,percent,fraction",
        ),
    ),
    required=(("cow",), ("sire",), ("inbreeding",)),
    names="inbre|kinship",
    keeps_other_columns=True,
    row_limit=limits.ROWS,
)
LAYOUTS = (HERD, SIRES, PEDIGREE, PRICES, INBREEDING)
