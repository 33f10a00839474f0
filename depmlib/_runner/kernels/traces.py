"""Inside a kernel: noticing what a user's notebook leaves behind, so that no other notebook runs there."""

import decimal
import locale
import logging
import operator
import os
import signal
import sys
import threading
import traceback
from collections.abc import Iterator, Mapping
from itertools import chain
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any

import psutil

#: Every import of a module that is not yet loaded goes through this one's `_find_and_load`.
_IMPORTER: Any = sys.modules["_frozen_importlib"]
_ABSENT = object()
#: These are reset, or Python and IPython change them in the course of any notebook.
_UNWATCHED = {
    "sys.modules", "sys.path", "sys.path_importer_cache", "warnings.filters", "posix.environ",
    "linecache.cache", "sys.excepthook", "builtins.input", "getpass.getpass", "sys.stdout.write",
    "sys.stderr.write",
}  # fmt: skip


def _package(module: str) -> str:
    return module.partition(".")[0]


def _file_of(module: Any) -> str:
    return getattr(module, "__dict__", {}).get("__file__") or ""


def _process_state() -> dict[str, Any]:
    context = decimal.getcontext()
    return {
        # ZeroMQ starts a thread of its own for the first large output.
        "a thread": {x for x in threading.enumerate() if _package(type(x).__module__) != "zmq"},
        "a process": set(psutil.Process().children()),
        "a signal handler": [signal.getsignal(number) for number in signal.Signals],
        "a tracer": (sys.gettrace(), sys.getprofile()),
        "the recursion limit": sys.getrecursionlimit(),
        "the locale": locale.setlocale(locale.LC_ALL),
        "the decimal context": (context.prec, context.rounding, dict(context.traps)),
        "logging": (logging.root.level, logging.root.manager.disable, list(logging.root.handlers)),
    }


def _importing_package() -> str:
    """The package whose code asked for the import that is under way."""
    names = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(sys._getframe()))
    return next((_package(name) for name in names if name != __name__ and "importlib" not in name), "")


def _is_cache(owner: str, name: str) -> bool:
    """Python and other libraries keep their caches and counters under private names."""
    return name.startswith("__" if _package(owner) == "depmlib" else "_")


def _contents(collection: Any) -> list[Any]:
    return list(chain.from_iterable(collection.items()) if isinstance(collection, dict) else collection)


def _same_objects(first: Any, second: Any) -> bool:
    return len(first) == len(second) and all(map(operator.is_, first, second))


class _Namespace:
    """The attributes of a module, class or other object, and what they were at first."""

    def __init__(self, name: str, attributes: Mapping[str, Any], only_methods: bool = False) -> None:
        self.name, self.attributes, self.only_methods = name, attributes, only_methods
        self.at_first = dict(attributes)

    def changes(self) -> Iterator[str]:
        if _same_objects(self.attributes.values(), self.at_first.values()):
            return
        for name in self.attributes.keys() | self.at_first.keys():
            old, new = self.at_first.get(name, _ABSENT), self.attributes.get(name, _ABSENT)
            full_name = f"{self.name}.{name}"
            is_new_submodule = old is _ABSENT and sys.modules.get(full_name) is new
            if old is new or is_new_submodule:
                continue
            if callable(old) or callable(new) or not (self.only_methods or _is_cache(self.name, name)):
                yield full_name


class Watch:
    """From now until `finish`, over the process, and every library's modules and what they hold."""

    def __init__(self, workspace: str) -> None:
        self._workspace = workspace + os.sep
        self._state = _process_state()
        self._libraries = {*map(_package, sys.modules), *sys.stdlib_module_names} - {"__main__"}
        self._modules: dict[str, Any] = {}
        #: By the id of the object, which several modules may hold.
        self._namespaces: dict[int, _Namespace] = {}
        #: Each list, set or dict with its name, and what it held at first.
        self._collections: list[tuple[str, Any, list[Any]]] = []
        self._imports_under_way = 0
        self._load = _IMPORTER._find_and_load
        _IMPORTER._find_and_load = self._load_and_note
        self._note_new_modules()

    def _load_and_note(self, name: str, *arguments: Any) -> Any:
        """Note a library's module as soon as it is whole, before the notebook can change it."""
        if name not in sys.modules and _importing_package() in self._libraries:
            self._libraries.add(_package(name))
        if name in sys.modules or _package(name) not in self._libraries:
            return self._load(name, *arguments)
        self._imports_under_way += 1
        try:
            return self._load(name, *arguments)
        finally:
            self._imports_under_way -= 1
            if not self._imports_under_way:
                self._note_new_modules()

    def _is_of_workspace(self, module: Any) -> bool:
        file = _file_of(module)
        return file.endswith(".py") and file.startswith(self._workspace)

    def _note_new_modules(self) -> None:
        for name in sys.modules.keys() - self._modules.keys():
            if _package(name) in self._libraries and not self._is_of_workspace(sys.modules[name]):
                module = self._modules[name] = sys.modules[name]
                if isinstance(module, ModuleType) and id(module) not in self._namespaces:
                    self._note(module)

    def _note(self, module: ModuleType) -> None:
        namespace = self._namespaces[id(module)] = _Namespace(module.__name__, vars(module))
        for name, value in namespace.at_first.items():
            kind = type(value)
            if kind is FunctionType or kind is BuiltinFunctionType or id(value) in self._namespaces:
                continue
            full_name = f"{namespace.name}.{name}"
            if issubclass(kind, type):
                self._namespaces[id(value)] = _Namespace(f"{value.__module__}.{name}", vars(value))
            elif _is_cache(namespace.name, name) or issubclass(kind, ModuleType):
                continue
            elif kind in (dict, list, set):
                self._collections.append((full_name, value, _contents(value)))
            elif kind.__dictoffset__:  # An object with attributes, such as `scipy.stats.norm`.
                self._namespaces[id(value)] = _Namespace(full_name, vars(value), only_methods=True)

    def _changes(self) -> Iterator[str]:
        for namespace in self._namespaces.values():
            yield from namespace.changes()
        for name, collection, at_first in self._collections:
            contents = _contents(collection)
            if isinstance(collection, dict) and _package(name) != "depmlib":
                del contents[len(at_first) :]  # Libraries add to their registers as they are imported.
            if not _same_objects(contents, at_first):
                yield name
        for name, module in self._modules.items():
            if sys.modules.get(name) is not module:
                yield name

    def _forget_new_modules(self) -> Iterator[str]:
        """The next notebook imports the workspace's Python files afresh. Yields any other new module."""
        for name in sys.modules.keys() - self._modules.keys() - {"__main__"}:
            module = sys.modules.pop(name)
            if _file_of(module) and not self._is_of_workspace(module):
                yield name

    def finish(self) -> list[str]:
        """What has changed, and cannot be put back."""
        self._note_new_modules()
        traces = [name for name in self._changes() if name not in _UNWATCHED]
        _IMPORTER._find_and_load = self._load
        traces += [name for name, state in _process_state().items() if state != self._state[name]]
        return [*traces, *self._forget_new_modules()]
