"""Surveys of every design, worked out by the kit's notebooks with some of their text replaced."""

import json
import re
import shutil
import tempfile
from pathlib import Path

from inprocess import as_read

from depmlib._inputs.params.load import survey_from
from depmlib._notebook import in_process
from depmlib._shared.sources import Sources, packaged

GRID, TRANSECTS = "simulated-stations/2021", "simulated-transects/2021"
STAGES = {"method": "stages", "stratum_variance": "area_squared"}
DESIGNS = {
    "nls": (GRID, {}),
    "glm": (GRID, {"method": "glm"}),
    "transect": (TRANSECTS, {}),
    "stages": (GRID, STAGES),
    "stages on transects": (TRANSECTS, STAGES | {"design": "transects"}),
}


def survey(design="nls", **sections):
    """Parameters and tables. `sections` are laid over the example's. Few females were counted, for speed."""
    name, eggs = DESIGNS[design]
    parameters, tables = as_read(name)
    parameters["eggs"] |= eggs
    for key, section in sections.items():
        parameters[key] = parameters.get(key, {}) | section if isinstance(section, dict) else section
    tables["fecundity"] = tables["fecundity"].head(12)
    return parameters, tables


def in_regions(parameters, tables, shared=()):
    tables["stations"]["region"] = (tables["stations"]["transect"] <= "L18").map(
        {True: "north", False: "south"}
    )
    tables["trawls"]["region"] = ["north", "south"] * (len(tables["trawls"]) // 2)
    return parameters | {"regions": {"north": {}, "south": {}}, "shared": list(shared)}, tables


def wrapped(function, result):
    """An edit that makes every function of this name return `result`, an expression of its own result x."""
    decorator = (
        f"@(lambda f: __import__('functools').wraps(f)(lambda *a, **k: (lambda x: {result})(f(*a, **k))))"
    )
    return re.compile(rf"(?m)^( *)def {function}\("), rf"\1{decorator}\n\g<0>"


def _edit(folder, old, new):
    changed = False
    for path in folder.glob("*.ipynb"):
        notebook = json.loads(path.read_text("utf-8"))
        for cell in (cell for cell in notebook["cells"] if cell["cell_type"] == "code"):
            source = "".join(cell["source"])
            cell["source"] = source.replace(old, new) if isinstance(old, str) else old.sub(new, source)
            changed |= cell["source"] != source
        path.write_text(json.dumps(notebook), "utf-8")
    assert changed, f"no cell has {old}"


def calculation(parameters, tables, *edits, sources=None, diagnostics=False):
    """Each edit is the text, or pattern, to replace and its replacement."""
    with tempfile.TemporaryDirectory() as folder:
        notebooks = shutil.copytree((sources or packaged()).notebooks, Path(folder, "notebooks"))
        for edit in edits:
            _edit(notebooks, *edit)
        edited = Sources(notebooks, packaged().reports)
        return in_process.calculate(
            survey_from(parameters), None, edited, in_process.as_tables(tables), diagnostics
        )


def results(*arguments, **keywords):
    return calculation(*arguments, **keywords).results


def failed(found):
    return {check["id"] for check in found["checks"] if not check["passed"]}
