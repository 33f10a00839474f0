"""`depm init`: start or update a workspace, and say what was done."""

from pathlib import Path

from depmlib._runner.terminal import Terminal
from depmlib._runner.workspace.init import start_workspace
from depmlib._runner.workspace.update import Edited, update_workspace

_SHOWN, _WIDTH = 12, 110


def start(folder: Path, terminal: Terminal) -> None:
    written, kept = start_workspace(folder)
    for name in kept:
        terminal.say(f"Kept your {name}")
    terminal.say(f"Wrote {len(written)} file(s) in {folder.resolve()}")
    terminal.say("To make the example's report, go there and type: depm run")


def _show_edited(file: Edited, terminal: Terminal) -> None:
    terminal.say()
    terminal.say(f"Kept your {file.name}, which differs from the kit's:", "yellow")
    for line in file.edits[:_SHOWN]:
        terminal.say(f"    {line[:_WIDTH]}{'…' * (len(line) > _WIDTH)}")
    if len(file.edits) > _SHOWN:
        terminal.say(f"    … and {len(file.edits) - _SHOWN:,} more")
    if file.new:
        terminal.say(f"  The new version is {file.new}. Make your edits in it, then move it over yours.")
    else:
        terminal.say(
            "  The kit no longer has this file." if file.retired else "  The kit has no newer version."
        )


def update(folder: Path, terminal: Terminal) -> None:
    done = update_workspace(folder)
    for verb, names in (("Replaced", done.replaced), ("Added", done.added), ("Removed", done.removed)):
        for name in names:
            terminal.say(f"{verb} {name}")
    for name in done.needed:
        terminal.say(f"Kept {name}, which the kit no longer has, because a file of yours names it")
    for file in done.edited:
        _show_edited(file, terminal)
    if done.held_back:
        terminal.say()
        terminal.say(
            "These exchange results with an older notebook that you edited, and so were not updated. "
            "When you have made your edits in its new version, move that into notebooks/ and update again:",
            "yellow",
        )
        for name, new in done.held_back.items():
            terminal.say(f"    {name} (the new version is {new})")
    terminal.say()
    terminal.say(
        f"{folder.resolve()}: {len(done.replaced)} replaced, {len(done.added)} added, "
        f"{len(done.removed)} removed, {len(done.edited)} kept with your edits.",
        "bold",
    )
