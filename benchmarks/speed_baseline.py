"""The baseline of speed.py: a plain serial Papermill loop, with a new kernel for each notebook.

    python benchmarks/speed_baseline.py KIT_OUTPUT NEW_OUTPUT

It executes the notebooks of each run in KIT_OUTPUT again, on the same inputs and with the same parameters.
"""

import json
import shutil
import sys
from pathlib import Path

import papermill

from depmlib._shared.records import collect_results, write_json


def main(kit: Path, out: Path) -> None:
    for path in sorted(kit.glob("*/*/base/manifest.json")):
        run, manifest = path.parent, json.loads(path.read_bytes())
        folder = out / run.relative_to(kit)
        shutil.copytree(run / "inputs", folder / "inputs")
        if manifest["survey"]:
            shutil.copy(run / "parameters.yaml", folder)
        executed = {x: json.loads(x.read_bytes())["metadata"]["papermill"] for x in run.rglob("*.ipynb")}
        for source in sorted(executed, key=lambda x: executed[x]["start_time"]):
            target = folder / source.relative_to(run)
            target.parent.mkdir(parents=True, exist_ok=True)
            papermill.execute_notebook(
                source, target, executed[source]["parameters"], cwd=folder, progress_bar=False
            )
        write_json(folder / "results.json", collect_results(folder))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
