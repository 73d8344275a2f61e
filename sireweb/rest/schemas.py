"""What the API answers with. Within a version a key may be added, and none removed or changed."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, Field

from wording import Message, Severity


class ProblemOut(BaseModel):
    type: str = Field(description="The cause, as a code that never changes.")
    severity: Literal["Information", "Warning", "Error"]
    status: int
    title: str
    detail: str = Field(description="The cause in words, in the language of Accept-Language.")
    instance: str | None = Field(None, description="The part of the request that is to blame.")


class Errors(BaseModel):
    errors: list[ProblemOut]


def or_errors(answers: dict[int, Any], *statuses: int, form: Any = Errors) -> dict[int, Any]:
    """An operation's answers, with the errors that any may give, and its own."""
    return answers | dict.fromkeys(sorted((400, 401, 404, 422, 429, 507, *statuses)), form)


class Note(BaseModel):
    code: str = Field(description="Empty where the text has none.")
    severity: Severity
    text: str

    @classmethod
    def of(cls, text: str, severity: Severity = Severity.WARNING) -> "Note":
        if not isinstance(text, Message):
            return cls(code="", severity=severity, text=text)
        return cls(code=_code(text), severity=text.severity, text=str(text))


def _code(message: Message) -> str:
    """Of joined messages, such as a place and a warning, that of the gravest."""
    parts = message.parameters.get("parts")
    if not isinstance(parts, tuple):
        return message.code
    gravest = (part for part in parts if isinstance(part, Message) and part.severity == message.severity)
    return next(map(_code, gravest), "")


class HerdOut(BaseModel):
    id: int
    name: str
    cows: int = Field(description="Those to breed.")
    updated_at: datetime
    plan: int | None = Field(description="The ID of the plan in force.")
    page: str


class HerdsOut(BaseModel):
    farm: str
    herds: list[HerdOut]


class JobOut(BaseModel):
    id: int
    herd: int | None
    finished: bool = Field(description="Until it is, ask `url` again after the seconds in Retry-After.")
    url: str
    page: str = Field(description="The same for a person, who has to sign in.")
    error: Note | None = Field(description="Why it failed, or why it cannot start.")


class FaultOut(Note):
    file: str
    row: int | None
    column: str
    value: str


class QuestionOut(BaseModel):
    text: str = Field(description="A cell that can be read in more than one way.")
    subjects: list[str] = Field(description="The recessives that it is about.")
    answer: str = Field(description="Empty until a person gives one on the upload's page.")


class TableOut(BaseModel):
    file: str
    rows: int
    columns: dict[str, str] = Field(description="For each of Sireweb's columns, the file's heading.")


class UploadOut(JobOut):
    state: Literal["queued", "running", "imported", "held", "refused", "failed", "cancelled"]
    held: list[Note] = Field(description="Why the file was not imported by itself.")
    faults: list[FaultOut]
    questions: list[QuestionOut]
    warnings: list[Note]
    changes: list[Note]
    tables: list[TableOut]


class PlanJobOut(JobOut):
    state: Literal["queued", "running", "done", "failed", "cancelled"]
    version: int | None


class BullOut(BaseModel):
    id: str
    name: str
    naab: str = Field(description="The code of this type of his semen; empty if none is on file.")


class MatingOut(BaseModel):
    cow: str
    name: str
    semen: str = Field(description="conventional, sexed or beef.")
    bulls: list[BullOut] = Field(description="Her bull, then her second and third choice.")
    net_merit: float | None = Field(description="The calf's, in dollars.")
    inbreeding: float = Field(description="The calf's, in percent.")
    locked: bool


class OrderLineOut(BaseModel):
    bull: BullOut
    semen: str
    company: str
    cows: int
    from_tank: int
    units: int = Field(description="To buy.")
    price: float | None
    price_assumed: bool
    cost: float | None


class PlanOut(BaseModel):
    id: int
    herd: int
    version: int | None
    made_at: datetime
    page: str
    approved: bool
    approved_by: str | None
    out_of_date: bool
    out_of_date_because: list[Note] = Field(description="What has changed since it was made.")
    changed: int | None = Field(description="The cows that an update gave another bull.")
    warnings: list[Note]
    order: list[OrderLineOut]
    matings: list[MatingOut]
