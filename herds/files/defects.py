"""The recessive defects, under CDCB's haplotype names, and everything else that they are called."""

import re
from functools import lru_cache

from herds.files.words import plain, unaccented

RECESSIVES = (
    *("HH0", "HH1", "HH2", "HH3", "HH4", "HH5", "HH6", "HH7", "HHB", "HHC", "HHD", "HHM", "HCD", "HMW"),
    *("JH1", "JH2", "JNS", "BH1", "BH2", "BH6", "BH14", "BHD", "BHM", "BHW", "AH1", "AH2", "AHC"),
)
# The breed associations' codes and the common names. The last few have no haplotype.
OTHER_NAMES = {
    "HH0": "BY,BRACHYSPINA,BRACHY,BRACHYSPINA SYNDROME,BRAQUIESPINA",
    "HHB": "BL,BLAD,BOVINE LEUKOCYTE ADHESION DEFICIENCY,LEUKOCYTE ADHESION DEFICIENCY",
    "HHC": "CV,CVM,COMPLEX VERTEBRAL MALFORMATION,MALFORMACION VERTEBRAL COMPLEJA",
    "HHD": "DP,DUMPS,DEFICIENCY OF URIDINE MONOPHOSPHATE SYNTHASE",
    "HHM": "MF,MULE FOOT,SYNDACTYLY,SYNDACTYLISM,PIE DE MULA,SINDACTILIA",
    "HCD": "CD,CDH,CHOLESTEROL DEFICIENCY,CHOLESTEROL DEF,DEFICIENCIA DE COLESTEROL",
    "HMW": "MW,MUSCLE WEAKNESS,EARLY ONSET MUSCLE WEAKNESS,EARLY ONSET MUSCLE WEAKNESS SYNDROME,"
    "CALF RECUMBENCY,RECUMBENCY,DEBILIDAD MUSCULAR",
    "JNS": "NEUROPATHY WITH SPLAYED FORELIMBS,JERSEY NEUROPATHY WITH SPLAYED FORELIMBS,JERSEY NEUROPATHY,"
    "SPLAYED FORELIMBS",
    "BHD": "SDM,SPINAL DYSMYELINATION",
    "BHM": "SMA,SPINAL MUSCULAR ATROPHY",
    "BHW": "WEAVER,WEAVER SYNDROME",
    "AHC": "ARTHROGRYPOSIS MULTIPLEX CONGENITA,ARTHROGRYPOSIS MULTIPLEX,CURLY CALF",
    "CN": "CITRULLINEMIA,CITRULLINAEMIA,CITRULINEMIA",
    "XI": "FXI,FACTOR XI,FACTOR XI DEFICIENCY,FACTOR 11",
    "LL": "LIMBER LEGS,LIMBER LEG",
    "RVC": "RECTOVAGINAL CONSTRICTION",
    "SAA": "ARACHNOMELIA,SPIDER LEG,SPIDER LEGS",
    "CHONDRO": "CHONDRODYSPLASIA,BULLDOG",
    "BLIRD": "BOVINE LYMPHOCYTE INTESTINAL RETENTION DEFECT",
}
DEFECTS = tuple(dict.fromkeys((*RECESSIVES, *OTHER_NAMES)))
NAMES = {code: code for code in DEFECTS} | {
    name.replace(" ", ""): code for code, names in OTHER_NAMES.items() for name in names.split(",")
}
TESTED_FREE = {"TY": "HH0", "TL": "HHB", "TV": "HHC", "TD": "HHD", "TM": "HHM", "TC": "HCD", "TE": "HMW"}
# Brown Swiss gives two of the Holstein codes another meaning.
BROWN_SWISS = {
    **{"D": ("BHD", 1), "M": ("BHM", 1), "W": ("BHW", 1), "A": ("SAA", 1)},
    **{"TD": ("BHD", 0), "TM": ("BHM", 0), "TW": ("BHW", 0), "TA": ("SAA", 0)},
}
HAPLOTYPE = re.compile(r"[HJBA]H\d{1,2}")  # new ones are found every year
# Horns, coat colour and milk proteins are reported in the same field, and harm no calf.
HARMLESS = re.compile(
    r"P|PP|PO[CFRS]?|P[CF]|TP|POLLED|HORNED|RC|TR|RED|RD[CF]|RW|B/?R[CF]?|DR[12]?|VR[CFRS]|BK[CF]|SL|SLICK"
    r"|([HJB]HP|HHR|HBR|HDR)[CFT0-4]?|A[123](A[123]|B)?|[ABE]{2}|ET|KAPPA|BETA|CASEIN|LACTOGLOBULIN"
)
HARMLESS_HEADING = re.compile(
    r"poll|horn|red$|^red|(recessive|dominant|variant|black)red|colou?r|coat|slick|casein|lactoglob|bvd|johne"
    r"|leukosis|cuerno|rojo|leucosis|^([hjb]hp|hhr|hbr|hdr)"
)

SPACED_NAMES = re.compile(
    "|".join(
        rf"\b{name.replace(' ', '[ _-]*')}\b"
        for name in sorted(",".join(OTHER_NAMES.values()).split(","), key=len, reverse=True)
        if " " in name
    )
)
SPACED_HAPLOTYPE = re.compile(
    r"\b(?:([HJBA])H|(?=([HJBA]))(?:HOLSTEIN|JERSEY|BROWN SWISS|AYRSHIRE) HAPLOTYPE)[ _-]?(\d{1,2})(?![\d.])"
)
# What a heading may say around a defect's name, and still head the animal's own results.
AROUND_A_NAME = (
    "STATUS|RESULTS?|TEST|HAPLOTYPES?|HAPLO|HAP|CAUST|CAUSATIVE|CAUSAL|MUTATION|GENOTYPE|GENOMIC|GENETIC|GENE|"
    "DNA|DIRECT|CARRIER|FREE|COPIES|CODE|CALL|RECESSIVE|DEFECT|CONDITION|FERTILITY|HOLSTEIN|JERSEY|BROWNSWISS|"
    "AYRSHIRE|CDCB|FOR|OF|IS|YESNO|YN|012"
    "|ESTADO|RESULTADO|PRUEBA|HAPLOTIPO|PORTADORA|PORTADOR|LIBRE|DEL|DE"
)
HEADING_PART = re.compile(
    "|".join([r"[HJBA]H\d{1,2}(?!\d)", *sorted([*NAMES, *AROUND_A_NAME.split("|")], key=len, reverse=True)])
)


def joined_names(text: str) -> str:
    """In capitals, with each defect's name as one word."""
    text = SPACED_NAMES.sub(lambda name: re.sub("[ _-]", "", name[0]), unaccented(text).upper())
    return SPACED_HAPLOTYPE.sub(lambda name: f"{name[1] or name[2]}H{name[3]}", text)


def code_of(word: str) -> str:
    return NAMES.get(word) or (word if HAPLOTYPE.fullmatch(word) else "")


@lru_cache(maxsize=4096)
def defect_named(heading: str) -> str:
    """The one defect whose results a heading announces, as "HH1 Status" or "Brachyspina (BY)" does."""
    text = plain(joined_names(heading)).upper()
    parts = HEADING_PART.findall(text)
    codes = {code for part in parts if (code := code_of(part))}
    return codes.pop() if len(codes) == 1 and "".join(parts) == text else ""
