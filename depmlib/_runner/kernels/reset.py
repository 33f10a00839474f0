"""Inside a kernel: making ready for a notebook, and afterwards undoing what it did."""

import importlib
import os
import random
import sys
import sysconfig
import warnings
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.core.interactiveshell import InteractiveShell

from depmlib._runner.kernels.traces import Watch
from depmlib._shared import words
from depmlib._shared.sources import packaged

_undo = ExitStack()
#: What the last notebook left that cannot be undone.
_traces: list[str] = []


def _pandas_options(group: Any = pd.options, prefix: str = "") -> dict[str, Any]:
    options: dict[str, Any] = {}
    for name in dir(group):
        value = getattr(group, name)
        if isinstance(value, type(pd.options)):
            options |= _pandas_options(value, f"{prefix}{name}.")
        else:
            options[prefix + name] = value
    return options


def _set_pandas_options(options: dict[str, Any]) -> None:
    for name, value in _pandas_options().items():
        if name in options and value is not options[name]:
            pd.set_option(name, options[name])


def _set_environment(variables: dict[str, str]) -> None:
    for name in os.environ.keys() - variables.keys():
        del os.environ[name]
    os.environ.update(variables)


def _remember_settings() -> None:
    # Windows cannot move a folder that a process is in.
    _undo.callback(os.chdir, Path.cwd())
    _undo.callback(_set_environment, dict(os.environ))
    _undo.callback(setattr, sys, "path", list(sys.path))
    _undo.callback(setattr, sys, "dont_write_bytecode", sys.dont_write_bytecode)
    shell = InteractiveShell.instance()
    _undo.callback(setattr, shell, "ast_transformers", list(shell.ast_transformers))
    _undo.enter_context(warnings.catch_warnings())  # So one that is given once is given in each notebook.
    _undo.enter_context(mpl.rc_context())
    _undo.callback(np.seterr, **np.geterr())
    _undo.callback(np.set_printoptions, **np.get_printoptions())
    with warnings.catch_warnings(action="ignore"):  # Reading a deprecated option warns.
        _undo.callback(_set_pandas_options, _pandas_options())


def _allow_imports_from(folder: str) -> None:
    # Where Jupyter puts a notebook's folder: after the standard library, before the packages.
    packages = sysconfig.get_path("purelib")
    sys.path.insert(sys.path.index(packages) if packages in sys.path else len(sys.path), folder)
    importlib.invalidate_caches()
    sys.dont_write_bytecode = True
    os.environ["PYTHONDONTWRITEBYTECODE"] = "1"


def prepare(cwd: str, beside: str | None) -> None:
    """Make ready for a notebook that runs in `cwd`.

    `beside` is the folder of a notebook that is not one of the kit's, unedited. It may import the modules
    there, and it is watched.
    """
    _remember_settings()
    os.chdir(cwd)
    words.use(packaged().reports)
    # As in a new process, a draw with no seed owes nothing to an earlier seed.
    random.seed()
    np.random.seed()
    if beside is not None:
        _allow_imports_from(beside)
        watch = Watch(beside)
        _undo.callback(lambda: _traces.extend(watch.finish()))


def reset() -> None:
    """Forget the notebook, which also closes any file that it left open. Raises if a trace of it is left."""
    shell: Any = InteractiveShell.instance()
    if any("get_ipython" in cell for cell in shell.history_manager.input_hist_parsed):
        _traces.append("an IPython command")
    shell.reset(new_session=True)
    plt.close("all")
    warnings.simplefilter("ignore")
    _undo.close()
    if _traces:
        raise RuntimeError(", ".join(_traces))
