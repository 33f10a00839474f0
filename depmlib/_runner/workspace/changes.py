"""How the code of a workspace's standard notebooks differs from that of every release of the kit."""

import ast
import difflib
import json
import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from pathlib import Path

from depmlib._runner.workspace.notebooks import Notebook, modules_in, read_notebook
from depmlib._shared.records import Record
from depmlib._shared.sources import packaged

#: By release and step, the code cells of the notebooks that the kit once had.
_RELEASED = Path(__file__).with_name("released_code.json")
_INJECTED = {"survey_file", "stock", "scenario", "run_folder", "overrides", "region"}
_IMPORT = re.compile(r"\b(?:from +(\w+)[\w.]* +import\b|import +([\w., ]+))")
_CONTEXT_LINES = 2
#: Stands between two changes, for the lines that are left out.
_GAP = "…"

Cells = tuple[str, ...]


def _statements(source: str) -> list[ast.stmt] | None:
    """None for a cell that is not plain Python."""
    try:
        return ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError):
        return None


def _is_injected(statement: ast.stmt) -> bool:
    match statement:
        # `Notebook.cells` has most of them as bare names.
        case ast.Assign(targets=[ast.Name(id=name)]) | ast.Expr(value=ast.Name(id=name)):
            return name in _INJECTED and not any(isinstance(x, ast.Call) for x in ast.walk(statement))
    return False


def _beyond_defaults(source: str) -> str:
    """What a parameters cell holds besides the values that Papermill replaces."""
    if (statements := _statements(source)) is None:
        return source
    return "\n".join(ast.unparse(statement) for statement in statements if not _is_injected(statement))


def code_of(notebook: Notebook) -> Cells:
    """The code that a run executes, by cell."""
    executed = (x for x in notebook.cells if x[0] == "code" and "skip-execution" not in x[2])
    sources = (_beyond_defaults(text) if "parameters" in tags else text for _, text, tags in executed)
    return tuple(source for source in sources if source.strip())


def _lines(cells: Iterable[str]) -> list[str]:
    return [line.rstrip() for cell in cells for line in cell.splitlines() if line.strip()]


class _WithoutDocstrings(ast.NodeTransformer):
    def visit_Expr(self, node: ast.Expr) -> ast.Expr | None:
        return None if isinstance(node.value, ast.Constant) else node


@lru_cache(maxsize=64)
def _meaning(cells: Cells) -> list[str]:
    """What the code does, whatever its comments, docstrings, layout and division into cells."""
    found = []
    for cell in cells:
        if (statements := _statements(cell)) is None:
            found += _lines([cell])
        else:
            module = _WithoutDocstrings().visit(ast.Module(statements, []))
            found += map(ast.dump, module.body)
    return found


@cache
def released_code() -> dict[str, dict[str, Cells]]:
    releases = json.loads(_RELEASED.read_bytes())
    return {name: {step: tuple(cells) for step, cells in steps.items()} for name, steps in releases.items()}


def _difference(original: Cells, cells: Cells) -> list[str]:
    """Each changed line after a + or a -, among its neighbours.

    >>> _difference(("a = 1", "b = 2"), ("a = 1", "b = 3"))
    ['  a = 1', '- b = 2', '+ b = 3']
    """
    lines = list(difflib.unified_diff(_lines(original), _lines(cells), n=_CONTEXT_LINES))
    return [_GAP if line.startswith("@@") else f"{line[0]} {line[1:]}" for line in lines[3:]]


def change_of(name: str, cells: Cells, original: Cells = (), older: bool = False) -> Record:
    """`older` says that the `original` is an earlier release's. A file that the kit lacks has none."""
    return {"name": name, "older": older, "lines": _difference(original, cells)}


def _notebook_change(step: str, cells: Cells) -> Record | None:
    """Against the release whose notebook is nearest."""
    today = code_of(read_notebook(packaged().notebook(step)))
    if cells == today:
        return None
    originals = [today, *(steps[step] for steps in released_code().values() if step in steps)]
    if _meaning(cells) in map(_meaning, originals):
        return None
    changes = [change_of(f"{step}.ipynb", cells, original, original != today) for original in originals]
    return min(changes, key=lambda change: sum(line[0] in "+-" for line in change["lines"]))


def _imported(source: str) -> set[str]:
    """The names that may be of the top-level modules that this code imports."""
    code = re.sub(r"#.*| as +\w+", "", source)
    return {name for found in _IMPORT.findall(code) for name in re.findall(r"(?<![.\w])\w+", " ".join(found))}


def _module_changes(folder: Path, sources: list[str]) -> list[Record]:
    """The modules in `folder` that this code imports, directly or through one another."""
    unused = [name for name in modules_in(folder) if name.endswith(".py")]
    changes = []
    while sources and unused:
        wanted = _imported(sources.pop())
        for name in [x for x in unused if x.partition("/")[0].removesuffix(".py") in wanted]:
            unused.remove(name)
            sources.append((folder / name).read_text("utf-8-sig", "replace"))
            changes.append(change_of(name, (sources[-1],)))
    return [change for change in changes if change["lines"]]


def changes_in(notebooks: Mapping[str, Notebook], folder: Path) -> list[Record]:
    """One entry for each of these standard notebooks that was edited, and each module that they import."""
    code = {step: code_of(notebook) for step, notebook in sorted(notebooks.items())}
    edited = filter(None, (_notebook_change(step, cells) for step, cells in code.items()))
    return [*edited, *_module_changes(folder, [cell for cells in code.values() for cell in cells])]
