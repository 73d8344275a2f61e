"""Simulated exports, in the shapes that survey tools give them."""

import csv
import io
import json

QUALTRICS = {
    "StartDate": "Start Date",
    "Status": "Response Type",
    "IPAddress": "IP Address",
    "Progress": "Progress",
    "Duration (in seconds)": "Duration (in seconds)",
    "Finished": "Finished",
    "ResponseId": "Response ID",
    "RecipientLastName": "Recipient Last Name",
    "RecipientFirstName": "Recipient First Name",
    "RecipientEmail": "Recipient Email",
    "DistributionChannel": "Distribution Channel",
}
PAIRS = [("Net merit", "Inbreeding"), ("Net merit", "Semen cost"), ("Inbreeding", "Semen cost")]
HEADINGS = "net_merit_vs_inbreeding,net_merit_vs_semen_cost,inbreeding_vs_semen_cost"


def as_csv(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def qualtrics(questions, responses, *, import_ids=True):
    """`responses` are the answers in order, with a dict of metadata last if there is any."""
    columns = QUALTRICS | questions
    rows = [list(columns), list(columns.values())]
    if import_ids:
        rows.append([json.dumps({"ImportId": name}, separators=(",", ":")) for name in columns])
    for number, cells in enumerate(responses, start=1):
        own = cells[-1] if isinstance(cells[-1], dict) else {}
        usual = ["2026-03-01 09:00:00", 0, "192.0.2.1", 100, 95, 1, f"R_{number}", "", "", "", "anonymous"]
        metadata = dict(zip(QUALTRICS, usual, strict=True)) | own
        rows.append([*metadata.values(), *cells[: len(questions)]])
    return rows


def google_form(questions, responses):
    return [
        ["Timestamp", "What is the name of your farm?", *questions, "Any comments?"],
        *(["2026/03/01 9:00:00 AM EST", *cells, "Cost vs merit is hard,\nbut fine"] for cells in responses),
    ]
