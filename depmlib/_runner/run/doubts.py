"""What `depm run` and `depm check` say of a survey's checks."""

from collections.abc import Mapping, Sequence

from depmlib._inputs.params.faults import nearest
from depmlib._runner.terminal import Terminal
from depmlib._shared.records import Record, doubts_in


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def tally(results: Record) -> str:
    """Such as "1 DOUBT, 2 caveats"."""
    failed = [check for check in results["checks"] if not check["passed"]]
    doubts = len(doubts_in(results))
    accepted = sum(bool(check.get("accepted")) for check in failed)
    caveats = len(failed) - doubts - accepted
    parts = [
        (doubts, counted(doubts, "doubt").upper()),
        (accepted, f"{accepted} accepted"),
        (caveats, counted(caveats, "caveat")),
    ]
    return ", ".join(text for number, text in parts if number)


def show_doubts(label: str, doubts: Sequence[Record], terminal: Terminal) -> None:
    for doubt in doubts:
        named = f" [{doubt['id']}]" if "id" in doubt else ""
        terminal.say(f"Doubt in {label}{named}: {doubt['name']}", "bold yellow")
        for text in filter(None, (doubt["message"], doubt["advice"])):
            terminal.say(f"  {text}")
        terminal.say()


def conclude_doubts(number: int, strict: bool, terminal: Terminal) -> bool:
    """Whether the command may succeed."""
    if number:
        advice = "Mend the cause, or give your reason in the survey's file, as `accept: {<id>: <reason>}`."
        say = terminal.fail if strict else terminal.say
        say(f"{counted(number, 'doubt')}{', and --strict allows none' * strict}. {advice}")
    return not (strict and number)


def unmatched(surveys: Mapping[str, tuple[Record, Record]]) -> dict[str, list[str]]:
    """By survey, a warning for each id under `accept` that names no check.

    `surveys` has the parameters and results of one stock's. An entry that several share, as from the stock's
    file, need only match in one of them.
    """
    ids = {name: [x["id"] for x in results["checks"] if "id" in x] for name, (_, results) in surveys.items()}
    entries = {name: parameters.get("accept", {}).items() for name, (parameters, _) in surveys.items()}
    used = {entry for name in surveys for entry in entries[name] if entry[0] in ids[name]}

    def warning(name: str, key: str) -> str:
        hint = nearest(key, ids[name]) if ids[name] else ""
        hint = hint if hint.startswith("Did you mean") else "Remove it if its doubt is gone."
        return f"accept: {key!r} matches no check of this run. {hint}"

    return {name: [warning(name, x[0]) for x in entries[name] if x not in used] for name in surveys}
