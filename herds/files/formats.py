"""What each format of file is called. Readers tell formats apart by the English."""

from wording import Message, Sentence, Severity

AISS = Sentence("format.aiss", Severity.PHRASE, "NAAB AISS bull list")()
CDCB_EVALUATION = Sentence("format.cdcb_evaluation", Severity.PHRASE, "CDCB genomic evaluation")()
CDCB_1 = Sentence("format.cdcb_1", Severity.PHRASE, "CDCB Format 1 pedigree")()
CDCB_38 = Sentence("format.cdcb_38", Severity.PHRASE, "CDCB Format 38 pedigree")()
INTERBULL = Sentence("format.interbull", Severity.PHRASE, "Interbull 200 pedigree")()
PLINK = Sentence("format.plink", Severity.PHRASE, "PLINK pedigree")()
DAIRYCOMP = Sentence("format.dairycomp", Severity.PHRASE, "DairyComp 305 export")()
PCDART = Sentence("format.pcdart", Severity.PHRASE, "PCDART export")()
GENOMIC_REPORT = Sentence("format.genomic_report", Severity.PHRASE, "Genomic test report")()

# How a table is saved: on its own, and after the name of what it is.
SPREADSHEET = Sentence("format.spreadsheet", Severity.PHRASE, "Spreadsheet ({kind})")
AS_SPREADSHEET = Sentence("format.as_spreadsheet", Severity.PHRASE, "{name} (spreadsheet ({kind}))")
COMMAS = Sentence("format.commas", Severity.PHRASE, "Comma-separated text")
WITH_COMMAS = Sentence("format.with_commas", Severity.PHRASE, "{name} (comma-separated text)")
SEMICOLONS = Sentence("format.semicolons", Severity.PHRASE, "Semicolon-separated text")
WITH_SEMICOLONS = Sentence("format.with_semicolons", Severity.PHRASE, "{name} (semicolon-separated text)")
TABS = Sentence("format.tabs", Severity.PHRASE, "Tab-separated text")
WITH_TABS = Sentence("format.with_tabs", Severity.PHRASE, "{name} (tab-separated text)")
PIPES = Sentence("format.pipes", Severity.PHRASE, "Pipe-separated text")
WITH_PIPES = Sentence("format.with_pipes", Severity.PHRASE, "{name} (pipe-separated text)")
SPACES = Sentence("format.spaces", Severity.PHRASE, "Space-separated text")
WITH_SPACES = Sentence("format.with_spaces", Severity.PHRASE, "{name} (space-separated text)")
MARKS = Sentence("format.marks", Severity.PHRASE, "{mark}-separated text")
WITH_MARKS = Sentence("format.with_marks", Severity.PHRASE, "{name} ({mark}-separated text)")

DELIMITERS = {",": COMMAS, ";": SEMICOLONS, "\t": TABS, "|": PIPES, " ": SPACES}
_AFTER_A_NAME = {
    SPREADSHEET: AS_SPREADSHEET,
    COMMAS: WITH_COMMAS,
    SEMICOLONS: WITH_SEMICOLONS,
    TABS: WITH_TABS,
    PIPES: WITH_PIPES,
    SPACES: WITH_SPACES,
    MARKS: WITH_MARKS,
}


def separated_by(mark: str) -> Message:
    return DELIMITERS[mark]() if mark in DELIMITERS else MARKS(mark=mark)


def saved_as(name: str, container: Message) -> Message:
    """As "PCDART export (comma-separated text)"."""
    return _AFTER_A_NAME[container.sentence](name=name, **container.parameters)
