"""From the paths on a command line to stocks and their survey files."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from depmlib._inputs.params.load import SUFFIXES, is_stock_file, survey_files
from depmlib._runner.store import names
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.sources import workspace_of


@dataclass
class Stock:
    folder: Path
    #: The survey files that were asked for, and whether the folder as a whole was.
    asked: list[Path] = field(default_factory=list)
    whole: bool = False

    @property
    def name(self) -> str:
        return self.folder.name


def _visible(folder: Path) -> list[Path]:
    return sorted((x for x in folder.iterdir() if not x.name.startswith((".", "~"))), key=lambda x: x.name)


def _stock_folders(folder: Path) -> list[Path]:
    """A workspace stands for its params/, and a folder of stocks for each of them."""
    if (folder / "params").is_dir() and not any(map(is_stock_file, _visible(folder))):
        folder = folder / "params"
    inner = [path for path in _visible(folder) if path.is_dir() and survey_files(path)]
    if survey_files(folder):
        return [folder, *(path for path in inner if any(map(is_stock_file, _visible(path))))]
    return inner


def _name_problems(stocks: list[Stock]) -> list[Problem]:
    found: list[Problem | None] = []
    taken: dict[tuple[str, ...], Path] = {}
    for stock in stocks:
        found.append(names.reserved_problem(stock.folder, stock.name, ["index.html"]))
        claims: list[tuple[tuple[str, ...], Path]] = [((names.folded(stock.name),), stock.folder)]
        for file in stock.asked:
            found.append(names.reserved_problem(file, file.stem, [names.SERIES_FOLDER, *names.STOCK_FILES]))
        for file in dict.fromkeys([*stock.asked, *survey_files(stock.folder)]):
            claims.append(((str(stock.folder), names.folded(file.stem)), file))
        for key, path in claims:
            if (other := taken.setdefault(key, path)) != path:
                found.append(Problem(str(path), f"would share an output folder with {other}", "Rename one."))
    return [problem for problem in found if problem]


def _default_path() -> Path:
    folder = (workspace_of(Path.cwd()) or Path.cwd()) / "params"
    if not folder.is_dir():
        remedy = "Name a survey file or a stock folder, or start a workspace with `depm init`."
        raise InputError([Problem(str(Path.cwd()), "there is no params folder here", remedy)])
    return folder


def find_stocks(paths: Sequence[Path]) -> list[Stock]:
    stocks: dict[Path, Stock] = {}
    problems = []
    for path in paths or [_default_path()]:
        if path.is_dir() or (path.is_file() and is_stock_file(path)):
            folders = _stock_folders(path) if path.is_dir() else [path.parent]
            for folder in (folder.resolve() for folder in folders if survey_files(folder)):
                stock = stocks.setdefault(folder, Stock(folder))
                stock.asked, stock.whole = survey_files(folder), True
            if not any(map(survey_files, folders)):
                remedy = "Each survey needs a file of its own beside stock.yaml, such as 2021.yaml."
                problems.append(Problem(str(path), "there are no survey files here", remedy))
        elif path.is_file() and path.suffix.lower() in SUFFIXES:
            folder = path.parent.resolve()
            # As the folder spells it, where the system ignores letter case.
            alike = (x for x in survey_files(folder) if x.name.lower() == path.name.lower())
            file = next((x for x in alike if x.samefile(path)), folder / path.name)
            stock = stocks.setdefault(folder, Stock(folder))
            stock.asked += [file] * (file not in stock.asked)
        else:
            message = "is not a parameter file" if path.exists() else "there is no such file or folder"
            problems.append(Problem(str(path), message, "Name a survey's .yaml file or a stock's folder."))
    if problems := problems + _name_problems(list(stocks.values())):
        raise InputError(problems)
    return list(stocks.values())


def default_output(stocks: Sequence[Stock]) -> Path:
    """output/ in the stocks' workspace if they share one, or else in the current folder."""
    roots = {workspace_of(stock.folder) for stock in stocks}
    return ((roots.pop() if len(roots) == 1 else None) or Path.cwd()) / "output"
