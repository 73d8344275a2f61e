"""The columns of each kind of file, and the headings they go by.

A new column is one `KnownColumn` in a layout, and a new way to write a word is one entry of `words.SYNONYMS`.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from herds.files import limits
from herds.files.layouts import IDENTIFIERS, KnownColumn, Layout
from wording import Sentence, Severity, phrase

A_HERD = Sentence("files.a_herd", Severity.PHRASE, "a herd")
A_BULL_LIST = Sentence("files.a_bull_list", Severity.PHRASE, "a bull list")
A_PEDIGREE = Sentence("files.a_pedigree", Severity.PHRASE, "a pedigree")
A_PRICE_LIST = Sentence("files.a_price_list", Severity.PHRASE, "a price list")
A_LIST_OF_MATINGS = Sentence("files.a_list_of_matings", Severity.PHRASE, "a list of matings")
A_DISCOUNT_LIST = Sentence("files.a_discount_list", Severity.PHRASE, "a list of discounts")
AN_INBREEDING_TABLE = Sentence("files.an_inbreeding_table", Severity.PHRASE, "an inbreeding table")

NOT_A_BULL = {
    *("name", "cowname", "netmerit", "nm", "total", "average", "mean", "avg", "min", "max"),
    *("nombre", "nombredelavaca", "meritoneto", "promedio", "minimo", "maximo"),
}


def signature(headings: Sequence[str]) -> str:
    spellings = sorted({heading.casefold() for heading in headings if heading})
    return hashlib.sha256("\n".join(spellings).encode()).hexdigest()[:24]


def _each(stems: str, endings: str) -> str:
    return ",".join(f"{stem} {ending}" for ending in endings.split(",") for stem in stems.split(","))


REGISTERED = "official id,registration,registration number,reg,reg no,reg number,reg id,id17,intl id"
CODED = "naab,naab code,code"
GRANDSIRE = "mgs,maternal grandsire,dam sire,dams sire,sire of dam"
GREAT_GRANDSIRE = "mggs,mmgs,maternal great grandsire"
PAIRED = "id,iid,animal,indiv,individual"
OWN = "animal cow heifer bull"
AN_ID = f"id number registration official international cdcb interbull id17 {OWN}"
A_PARENT = f"{AN_ID} submitted pedigree"
A_CODE = f"{A_PARENT} naab code stud semen"

ID = KnownColumn(
    "id",
    phrase("ID"),
    "animal id,animal,animal number,animal no,indiv,individual,individual id,anim id,iid",
    optional="id number",
)
COW_ID = replace(
    ID,
    spellings=f"{_each('cow', 'id,number,no')},{ID.spellings},cow,barn id,barn number,barn no,farm id,"
    "on farm id,management number,control number,heifer id,heifer,management id,herd management,"
    "cow index,visual id",
    optional="id number animal cow heifer barn management visual",
)
BULL_ID = replace(ID, spellings=f"bull id,{ID.spellings}")
NAAB = KnownColumn(
    "naab",
    phrase("NAAB code"),
    "naab code,naab id,naab number,naab no,semen code,bull code,ai code",
    optional="code id number bull animal semen stud primary conventional",
    second="adds",
)
REGISTRATION = KnownColumn(
    "registration",
    phrase("Registration"),
    f"{REGISTERED},international id,cdcb id,interbull id,cdcb,official number,registered number,national id",
    optional=f"{AN_ID} code",
    second="adds",
)
EAR_TAG = KnownColumn(
    "ear_tag",
    phrase("Ear tag"),
    "eid,rfid,electronic id,usda id,840 tag,tag,tag number,dhi id,dhia id,ain,840 id,840 number",
    optional=f"id number ear tag eid rfid electronic official usda visual farm barn management {OWN}",
    second="adds",
)
NAME = KnownColumn(
    "name",
    phrase("Name"),
    "short name,animal name,cow name,bull name,bname,barn name,reg name,full name",
    optional=f"short barn registration registered full long official {OWN}",
    second="fills",
    preferred="short",
    avoided="registration registered full long official",
)
NET_MERIT = KnownColumn(
    "net_merit",
    phrase("Net merit"),
    "nm,lifetime net merit,lnm,gnm,pta nm,gpta nm,pta net merit,nm dollars,net merit dollars,net merit usd,"
    "nm usd,merit",
    optional=f"pta gpta genomic dollars lifetime index value cdcb usa official current dated {OWN}",
)
PRICE = KnownColumn(
    "price",
    phrase("Price"),
    f"{_each('price,cost', 'per unit,unit,per straw,straw,per dose,dose,usd')},semen price,unit price,"
    "straw price,conventional price,retail price,list price,retail,semen cost,unit cost,cost",
    optional="per unit each semen dollars conventional retail list current dated bull",
)
SEXED_PRICE = KnownColumn(
    "sexed_price",
    phrase("Price of sexed semen"),
    _each("sexed,sorted,gender selected,sexcel,sexation", "price,cost"),
    optional=f"{PRICE.optional.replace('conventional', 'sex')} female",
)
SEMEN = KnownColumn("semen", phrase("Semen type"), "semen type,product type,product,straw type")
RELIABILITY = KnownColumn(
    "reliability",
    phrase("Reliability of net merit"),
    _each("nm,net merit,lnm", "reliability,rel,grel") + ",reliability,rel,grel",
    optional="percent dollars pta gpta genomic",
)
BIRTH = KnownColumn(
    "birth_date",
    phrase("Birth date"),
    "bdat,born,birth,dob,date of birth,bdate,birth year,year of birth,yob,birthday",
    optional=f"date dob {OWN}",
)
SEX = KnownColumn("sex", phrase("Sex"), "gender", optional="animal code")
BREED = KnownColumn(
    "breed", phrase("Breed"), "cbrd,breed code,brd", optional=f"code evaluation primary main name {OWN}"
)
CARRIER = KnownColumn(
    "carrier",
    phrase("Recessives"),
    "carriers,carrier of,recessives,recessive codes,haplotypes,genetic codes,defects",
    optional="carrier recessive haplotype defect genetic gene genes genomic code status result test known "
    f"lethal fertility undesirable list info trait traits holstein jersey {OWN}",
    second="adds",
)
INBREEDING_FIGURES = (
    KnownColumn(
        "efi",
        phrase("Expected future inbreeding"),
        "expected future inbreeding,pedigree future inbreeding",
        optional="efi expected future inbreeding pedigree percent dated",
    ),
    KnownColumn(
        "genomic_efi",
        phrase("Genomic future inbreeding"),
        "gfi,gefi,genomic future inbreeding,fut inbrd",
        optional="gfi gefi genomic future inbreeding expected percent dated",
    ),
    # Not the genomic one, as GEN_INB or Ind Inbrd, which is on another scale.
    KnownColumn(
        "own_inbreeding",
        phrase("Own pedigree inbreeding"),
        "pedigree inbreeding",
        optional="own coefficient percent",
    ),
)


def _parent(key: str, label: str, spellings: str, optional: str = A_PARENT) -> KnownColumn:
    return KnownColumn(key, label, spellings, optional, second="fills")


def _genomic(parent: str, label: str) -> KnownColumn:
    """The parent that a DNA test found."""
    return _parent(f"genomic_{parent}", label, f"correct {parent}", f"{AN_ID} naab code genomic correct")


PARENTS = (
    _parent(
        "sire",
        phrase("Sire"),
        f"{_each('sire,sire of record', REGISTERED)},sreg,sire17,sire id,sire,father,father id,"
        "sire submitted,paternal id",
    ),
    _parent(
        "sire_naab",
        phrase("Sire's NAAB code"),
        f"{_each('sire,sire of record', CODED)},sid,sire of record",
        A_CODE,
    ),
    _parent("sire_name", phrase("Sire's name"), "", "short submitted"),
    _genomic("sire", phrase("Genomic sire")),
    _parent(
        "dam",
        phrase("Dam"),
        f"{_each('dam,dam of record', REGISTERED)},dreg,dam17,dam id,dam,mother,mother id,dam of record,"
        "maternal id",
        f"{A_PARENT} eid rfid dhi",
    ),
    _parent(
        "dam_number",
        phrase("Dam's barn number"),
        "did,dam no,dam barn id,dam farm id,dam management,dam tag,dam index",
        "id number barn farm management ear submitted",
    ),
    _genomic("dam", phrase("Genomic dam")),
    _parent(
        "mgs",
        phrase("Maternal grandsire"),
        f"{_each(GRANDSIRE, REGISTERED)},maternal grandsire id,{GRANDSIRE}",
    ),
    _parent("mgs_naab", phrase("Maternal grandsire's NAAB code"), f"{_each(GRANDSIRE, CODED)},mgsid", A_CODE),
    _parent("mgs_name", phrase("Maternal grandsire's name"), "", "short submitted"),
    _genomic("mgs", phrase("Genomic maternal grandsire")),
    _parent(
        "mggs",
        phrase("Maternal great-grandsire"),
        _each(GREAT_GRANDSIRE, f",id,{REGISTERED},{CODED}"),
        f"{A_CODE} name",
    ),
    KnownColumn(
        "sire_stack",
        phrase("Sire x MGS x MGGS"),
        "sire x mgs,sire line,sire lineup,pedigree",
        "sire pedigree name",
    ),
)
PLINK_PARENTS = {"sire": ",pat,pid", "dam": ",mat,mid"}  # outside a pedigree, these mean other things

HERD = Layout(
    A_HERD(),
    (
        *(COW_ID, REGISTRATION, EAR_TAG, NAME, NET_MERIT, *PARENTS, BIRTH, BREED, SEX, CARRIER),
        *INBREEDING_FIGURES,
        KnownColumn(
            "status",
            phrase("Status"),
            "cow status,animal status,repro status,rpro,rc,repro code,active,reproductive status",
            optional="current",
        ),
        SEMEN,
        KnownColumn("do_not_breed", phrase("Do not breed"), "dnb"),
        KnownColumn(
            "lactation",
            phrase("Lactation"),
            "lact,lactation number,lactation no,lact no,parity",
            optional="number current",
        ),
        KnownColumn("locked_sire", phrase("Locked sire"), "locked bull", optional="id naab code"),
        KnownColumn("pen", phrase("Pen"), "group,grp,string,corral", optional="number id name current cow"),
        KnownColumn(
            "bred_on",
            phrase("Date last bred"),
            "date bred,last bred,breeding date,service date,insemination date,ai date,last service,brdat",
            optional="last latest date",
        ),
        KnownColumn(
            "service_sire",
            phrase("Bull last bred to"),
            "service bull,bred to,lsir,serv sire,svc sire,srv sire",
            optional="last latest id naab code",
        ),
    ),
    required=(IDENTIFIERS,),
    names="herd|cow|heifer|female|hato|vaca|vaquilla|hembra",
    last_resort_id="number,no,name,cow name,barn name,bname,animal name",
    keeps_other_columns=True,
)
SIRES = Layout(
    A_BULL_LIST(),
    (
        *(BULL_ID, NAAB, REGISTRATION, replace(NAME, spellings=f"{NAME.spellings},bull"), NET_MERIT, PRICE),
        *(*PARENTS, BIRTH, BREED, SEX, CARRIER, *INBREEDING_FIGURES, SEMEN, SEXED_PRICE, RELIABILITY),
        KnownColumn(
            "stud",
            phrase("Stud"),
            "company,ai company,stud name,stud code,supplier,controller,marketer",
            optional="ai name number semen",
        ),
        KnownColumn("status", phrase("Status"), "naab status,ai status", optional="code bull marketing"),
        KnownColumn(
            "calving_ease",
            phrase("Calving ease"),
            _each("sce,sire calving ease,calving ease,pta sce,ce", ",percent"),
            optional="sce sire service pta gpta percent",
        ),
        KnownColumn("max_units", phrase("Most units"), "maximum units,units available,available units"),
        KnownColumn(
            "in_tank",
            phrase("Units in the tank"),
            "units in tank,tank,on hand,units on hand,inventory",
            "unit",
        ),
    ),
    required=(IDENTIFIERS,),
    names="sire|bull|toro|semental",
    last_resort_id="code,sire id,sire code,sire naab,bull,sire,name,bull name,short name",
    keeps_other_columns=True,
)
PEDIGREE = Layout(
    A_PEDIGREE(),
    (
        replace(ID, spellings=f"{ID.spellings},cow id,bull id,calf id"),
        NAAB,
        REGISTRATION,
        NAME,
        *(
            replace(parent, spellings=parent.spellings + PLINK_PARENTS.get(parent.key, ""))
            for parent in PARENTS
        ),
        BIRTH,
    ),
    required=(
        IDENTIFIERS,
        ("sire", "sire_naab", "sire_name", "genomic_sire", "sire_stack", "dam", "dam_number", "genomic_dam"),
    ),
    names="ped|genealog",
    last_resort_id=f"{COW_ID.spellings},bull,progeny,offspring,calf,label,ear tag,eid,name,barn name,dhi id",
    row_limit=limits.ROWS,
)
PRICES = Layout(
    A_PRICE_LIST(),
    (BULL_ID, NAAB, REGISTRATION, PRICE, SEXED_PRICE, SEMEN),
    required=(IDENTIFIERS, ("price", "sexed_price")),
    names="price|precio",
    last_resort_id=SIRES.last_resort_id,
)
DISCOUNTS = Layout(
    A_DISCOUNT_LIST(),
    (
        KnownColumn(
            "stud", phrase("Stud"), "company,ai company,stud code,supplier", optional="ai name number code"
        ),
        KnownColumn(
            "min_units",
            phrase("From this many units"),
            "minimum units,min straws,minimum straws,units,straws,quantity,min quantity,tier,from",
            optional="minimum min from order",
        ),
        KnownColumn("discount", phrase("Discount"), "percent off,percent,rebate", optional="percent volume"),
    ),
    required=(("stud",), ("min_units",), ("discount",)),
    names="discount|tier|descuento",
)
MATINGS = Layout(
    A_LIST_OF_MATINGS(),
    (
        KnownColumn(
            "cow", phrase("Cow"), "cow id,cow number,animal id,animal,id", optional="id number farm barn"
        ),
        KnownColumn(
            "sire",
            phrase("Bull"),
            "sire id,bull,bull id,sire 1,sire1,service sire,first choice",
            optional="id number",
        ),
    ),
    required=(("cow",), ("sire",)),
    names="mating|apareamiento",
)
INBREEDING = Layout(
    AN_INBREEDING_TABLE(),
    (
        KnownColumn(
            "cow",
            phrase("Cow"),
            f"cow id,cow number,dam,dam id,female,female id,animal id,animal,id,{_each(PAIRED, '1')},i",
            optional="id number farm barn management",
        ),
        KnownColumn(
            "sire",
            phrase("Bull"),
            f"sire id,bull,bull id,naab,naab code,sire naab,male,service sire,{_each(PAIRED, '2')},j",
            optional="id number naab code registration",
        ),
        KnownColumn(
            "inbreeding",
            phrase("Inbreeding"),
            _each(
                "inbreeding,progeny inbreeding,expected inbreeding,expected progeny inbreeding,"
                "genomic inbreeding,inbreeding coefficient,inb,kinship,coancestry,f",
                ",percent,pct,fraction",
            )
            + ",percent inbreeding,percent,fraction,relationship",
            optional="expected progeny calf genomic pedigree additive coefficient percent fraction",
        ),
    ),
    required=(("cow",), ("sire",), ("inbreeding",)),
    names="inbre|kinship|consang|parentesco",
    keeps_other_columns=True,
    row_limit=limits.ROWS,
)
LAYOUTS = (HERD, SIRES, PEDIGREE, PRICES, INBREEDING)
