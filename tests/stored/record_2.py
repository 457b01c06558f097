"""Records what the second release says about its examples, by every route, for test_released.py.

Usage: record_2.py BUILD FOLDER, with the Python of scripts/python. FOLDER holds frozen copies of the examples.
"""

import json
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path
from typing import Any, Iterator

import record

Facts = dict[str, Any]

HOUSEHOLD: Facts = {
    "state": "VA", "fiscal_year": 2021, "household_size": 3, "elderly_or_disabled": False, "earned_income": 1500,
    "other_income": 0, "assets": 800, "dependent_care": 0, "child_support_paid": 0, "rent_or_mortgage": 700,
    "home_insurance_and_taxes": 0, "utilities": "heating_cooling", "emergency_allotments": True}
PATIENT: Facts = {"age": 70, "sex": "female", "earlier_stroke": False, "heart_failure": False, "hypertension": True,
                  "diabetes": False, "vascular_disease": False}
CASES: dict[str, tuple[str, list[Facts]]] = {
    **record.CASES,
    "income-tax": ("tax", [{"year_end": "2024-12-31", "wages": 50000.5, "pension_contributions": 900},
                           {"year_end": "2022-06-30"}]),
    "income-tax-amended": ("allowance", [{"year_end": "2026-12-31", "born": "1959-12-31", "wages": 25000},
                                         {"year_end": "2026-12-31", "wages": 70000}]),
    "lastenrad": ("gefördert", [
        {"wohnsitz": True, "kaufdatum": "2024-12-31", "preis": 1200.5, "antrieb": "elektrisch", "kind(Mia)": True,
         "umstand(sozialpass)": True},
        {"wohnsitz": True, "kaufdatum": "2023-12-31"}]),
    "order": ("shipping", [
        {"item(tea)": True, "price(tea)": 3.49, "quantity(tea)": 10, "kind(tea)": "food", "item(mug)": True,
         "price(mug)": 20, "quantity(mug)": 1, "kind(mug)": "other"},
        {"item(tea)": True, "quantity(tea)": 120}]),
    "pension": ("pension_date", [{"born": "1952-03-20", "sex": "female"}, {"born": "1960-07-31"}]),
    "snap": ("eligible", [HOUSEHOLD, {**HOUSEHOLD, "earned_income": 3000},
                          {"state": "IL", "elderly_or_disabled": True, "medical_costs": 36}]),
    "stroke-risk": ("risk = low", [PATIENT, {"age": 66, "diabetes": True}]),
}
SWEPT = {"eligibility": ("income", 60000), "income-tax": ("wages", 60000), "income-tax-amended": ("wages", 90000),
         "lastenrad": ("preis", 6000), "snap": ("earned_income", 3000), "stroke-risk": ("age", 90)}
ROUTES = ("run", "next", "report", "how", "why-not", "need")


def commands(example: str) -> Iterator[list[str]]:
    """Those that answer in JSON."""
    name, cases = CASES[example]
    nothing: Facts = {}
    for facts in [nothing, *cases]:
        given = record.given(facts)
        yield from (["run", "--all", *given], ["why-not", name, *given], ["next", *given])
    for facts in cases:
        given = record.given(facts)
        yield from (["how", *given], ["how", name, "--all-rules", *given], ["report", *given])
    first = record.given(cases[0])
    yield from (["run", "--closed-world", *first], ["need", name, *record.given(cases[1])], ["need", f"not {name}", *first])
    yield from (["check"], ["test"], ["solve", *first], ["verify", f"{example}.proof.json"])
    other = "income-tax-amended.rules" if example == "income-tax" else f"{example}.rules"
    yield from (["diff", other], ["diff", other, f"{example}.cases.csv", "--ignore", record.CONCLUDED])
    if example in SWEPT:
        swept, end = SWEPT[example]
        rest = {key: value for key, value in cases[0].items() if key != swept}
        yield ["sweep", swept, "--from", str(end // 3), "--to", str(end), "--step", str(end // 6), *record.given(rest)]


def requests(example: str) -> Iterator[tuple[str, Facts | None]]:
    name, cases = CASES[example]
    yield "base", None
    yield "run", {"facts": {"no such name": True}}
    yield "run", {"facts": cases[0], "all": True, "closed_world": True}
    for route in ROUTES:
        yield route, {"facts": cases[1], **({"name": name} if route in ("why-not", "need") else {})}


def fetch(port: int, route: str, body: Facts | None) -> tuple[int, Any]:
    request = urllib.request.Request(f"http://127.0.0.1:{port}/api/{route}", json.dumps(body).encode() if body else None,
                                     {"Content-Type": "application/json"})
    try:
        with urllib.request.urlopen(request) as reply:
            return reply.status, json.load(reply)
    except urllib.error.HTTPError as refusal:
        return refusal.code, json.load(refusal)


def python_calls(folder: Path, example: str) -> dict[str, str]:
    """What the package returns, as Python prints it, so that each type shows."""
    import hornbook
    import pandas

    name, cases = CASES[example]
    base = hornbook.Base.from_file(folder / f"{example}.rules")
    try:
        session = base.session(cases[1])
    except hornbook.Conflict as conflict:
        return {"conflict": repr(conflict.explanation.data["conflict"]["facts"])}
    question = session.next_question()
    said: dict[str, object] = {
        "goals": base.goals, "inputs": base.inputs, "run": base.run(cases[0]), "all": base.run(cases[1], all=True),
        "closed": base.run(cases[1], closed_world=True), "facts": session.facts, "value": session[name],
        "certainty": session.certainty(name), "why_not": session.why_not(name).data["inputs"],
        "question": question and (question.name, question.type, list(question.choices))}
    session.retract(*cases[1])
    session.give(cases[0])
    said |= {"values": session.values(), "verified": base.verify(session.how()).ok,
             "report": session.report(instead=False).data["values"], "diff": base.diff(base).ok}
    plain = [{key: value for key, value in facts.items() if key != record.CONCLUDED and not isinstance(value, dict)}
             for facts in cases[:2]]
    answers = base.batch(pandas.DataFrame(plain, dtype=object))
    said["batch"] = {column: [str(cell) for cell in answers[column]] for column in answers.columns}
    return {key: repr(value) for key, value in said.items()}


def record_example(program: str, folder: Path, example: str) -> None:
    def call(command: str, *rest: str, typed: str = "") -> "subprocess.CompletedProcess[str]":
        return subprocess.run([program, command, f"{example}.rules", *rest], input=typed, cwd=folder,
                              capture_output=True, text=True)

    cases = CASES[example][1]
    call("how", *record.given(cases[0]), "--format", "json", "-o", f"{example}.proof.json")
    call("consult", "--session", f"{example}.session.json", typed=f"set {record.given(cases[0])[1]}\nquit\n")
    (folder / f"{example}.cases.csv").write_text(record.table(cases))
    call("batch", f"{example}.cases.csv", "--ignore", record.CONCLUDED, "-o", f"{example}.answers.csv")
    lines: list[dict[str, object]] = []
    for arguments in commands(example):
        done = call(*arguments, "--format", "json")
        lines.append({"arguments": arguments, "status": done.returncode, "answer": json.loads(done.stdout or "null")})
    with subprocess.Popen([program, "serve", f"{example}.rules", "--port", "0"], cwd=folder, stdout=subprocess.PIPE,
                          text=True) as server:
        assert server.stdout
        port = int(server.stdout.readline().rsplit(":", 1)[1].strip("/\n"))
        for route, body in requests(example):
            status, answer = fetch(port, route, body)
            lines.append({"route": route, "body": body, "status": status, "answer": answer})
        server.terminate()
    lines.append({"python": python_calls(folder, example)})
    (folder / f"{example}.jsonl").write_text("".join(json.dumps(line, ensure_ascii=False) + "\n" for line in lines))


if __name__ == "__main__":
    sys.path.insert(0, f"{sys.argv[1]}/python")
    for each in CASES:
        record_example(str(Path(sys.argv[1], "hornbook").resolve()), Path(sys.argv[2]), each)
