"""Loading a submission's modules statement by statement, so that one failure spoils no more."""

import builtins
import itertools
import sys
import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from importlib import import_module
from types import CodeType, ModuleType
from typing import Any, NoReturn

from modemlab.code.invoke import Functions, OutOfTime, Unloadable, explain
from modemlab.code.source import Broken, Source, is_stub
from modemlab.code.steps import Step, compile_steps, needed_steps
from modemlab.wire import Records

OFFERED = ("numpy", "scipy", "matplotlib", "mpl_toolkits", "pylab", "modemlab")
MAX_NOTES = 6
MISSING_FILE = "is not among your files"

Overrides = Mapping[str, Callable[..., Any]]
_serial = itertools.count()


@dataclass(frozen=True)
class Code:
    """A submission, ready to be loaded."""

    modules: dict[str, Source]
    """By dotted name. One file may stand under several names."""
    homes: dict[str, str]
    """The module in which to look for each task's function."""
    importable: list[str] = field(default_factory=list)
    """Provided modules and extra packages."""
    records: list[str] = field(default_factory=list)


def load_records(names: Collection[str]) -> Records:
    places = [name.rpartition(".") for name in names]
    return {kind: getattr(import_module(module), kind) for module, _, kind in places}


class Program:
    """A loaded submission. Its modules have their own `import`, so several can be loaded at once.

    `overrides` replace the submission's functions of those names, also for its own calls.
    `permit` is asked before each top-level statement that could run for long, with its place.
    """

    def __init__(
        self,
        code: Code,
        overrides: Overrides | None = None,
        permit: Callable[[str], bool] = lambda place: True,
    ) -> None:
        self.code = code
        self.overrides = overrides or {}
        self.permit = permit
        self.builtins = {**vars(builtins), "__import__": self._import, "input": self._input}
        self._prefix = f"submission{next(_serial)}_"
        self._sources = {s.filename or s.label: s for s in code.modules.values()}
        self._steps = {s.label: compile_steps(s) for s in self._sources.values()}
        steps = [s for listed in self._steps.values() for s in listed if isinstance(s, Step)]
        self._needed = needed_steps(steps, code.homes)
        self.reload({})

    @property
    def steps(self) -> dict[Step, Source]:
        """The top-level statements that are run, each with its file."""
        listed = [(step, s) for s in self._sources.values() for step in self._steps[s.label]]
        return {step: s for step, s in listed if isinstance(step, Step) and step in self._needed}

    def reload(self, replaced: Mapping[Step, CodeType]) -> None:
        """Load the modules afresh, with other code in place of some statements."""
        code = self.code
        self.notes: list[str] = []
        self._replaced = replaced
        self._lost: dict[str, str] = {}
        self._modules: dict[str, ModuleType] = {}
        self._loading = True
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = {name: vars(self._module(home)).get(name) for name, home in code.homes.items()}
        self._loading = False
        for name in found.keys() - self.overrides.keys():
            if not callable(found[name]) and (near := self._misspelt(name)):
                found[name] = _raiser(name, f"is missing. Did you name it {near}?")
        functions = {name: f for name, f in {**found, **self.overrides}.items() if callable(f)}
        self.runner = Functions(functions, load_records(code.records), self._sources, self._lost)
        del self.notes[MAX_NOTES:]

    def close(self) -> None:
        for module in self._modules.values():
            sys.modules.pop(module.__name__, None)

    def _misspelt(self, task: str) -> str:
        names = [name for source in self._sources.values() for name in source.functions]
        others = {name.lower(): name for name in names if name not in self.code.homes}
        return next((others[near] for near in get_close_matches(task.lower(), others, 1, 0.8)), "")

    def _module(self, name: str) -> ModuleType:
        source = self.code.modules.get(name)
        key = source.label if source else name
        if key not in self._modules:
            module = self._modules[key] = ModuleType(self._prefix + name)
            sys.modules[module.__name__] = module  # Dataclasses look their module up here.
            vars(module).update(__builtins__=self.builtins, __file__=f"{name}.py")
            if source:
                self._execute(source, vars(module))
        return self._modules[key]

    def _execute(self, source: Source, names: dict[str, Any]) -> None:
        failed, unused = [], []
        written: dict[str, Any] = {}
        for step in self._steps[source.label]:
            if isinstance(step, Broken):
                self._note_broken(step, source, names, written)
            elif step not in self._needed:
                if step.is_activity(self.code.homes):
                    unused.append(step.node.lineno)
            elif not (is_stub(step.node) and step.binds <= written.keys()):
                if reason := self._run(step, source, names):
                    failed.append((step, reason))
                for name in step.binds & self.code.homes.keys() & names.keys():
                    if not callable(names[name]):  # As after `sync = sync(mf, ...)`.
                        names[name] = written.get(name, names[name])
                    elif name in self.overrides:
                        names[name] = written[name] = self.overrides[name]
                    elif not is_stub(step.node):
                        written[name] = names[name]
        for step, reason in failed:
            # Cells may be out of order, so what a statement lacked may be there by now.
            if "NameError" not in reason or self._run(step, source, names):
                self._lost.update(dict.fromkeys(step.binds, reason))
                self.notes.append(f"{reason}. The rest of the file was still loaded.")
                for name in (step.binds & self.code.homes.keys()) - names.keys():
                    names[name] = _raiser(name, f"cannot be loaded, because {reason}")
        for name, function in self.overrides.items():
            if callable(names.get(name)) or self.code.modules.get(self.code.homes[name]) is source:
                names[name] = function
        if unused:
            more = f" and {len(unused) - 1} more" if len(unused) > 1 else ""
            self.notes.append(
                f"Top-level code that your functions do not need was not run "
                f"({source.place(unused[0])}{more}). That costs no points."
            )

    def _run(self, step: Step, source: Source, names: dict[str, Any]) -> str:
        """Run a statement, and return why it failed if it did."""
        place = source.place(step.node.lineno)
        is_quick = step.defines and not getattr(step.node, "decorator_list", None)
        if not (is_quick or (step.imports and self._is_offered(step)) or self.permit(place)):
            return f"{place} was skipped: it ran too long or ended the process"
        try:
            exec(self._replaced.get(step, step.code), names)
        except (Exception, SystemExit, OutOfTime) as error:
            return f"{place} {explain(error, self._sources, (), self._lost).message}"
        return ""

    def _is_offered(self, step: Step) -> bool:
        return step.code.co_names[0].partition(".")[0] in (*OFFERED, "math", "cmath")

    def _note_broken(
        self, broken: Broken, source: Source, names: dict[str, Any], written: dict[str, Any]
    ) -> None:
        message = f"has a syntax error: {broken.reason}"
        self.notes.append(f"{source.place(broken.lineno)} {message.rstrip('.?')}.")
        if broken.name and broken.name not in written:
            stand_in = _raiser(broken.name, message, source.quote(broken.lineno))
            names[broken.name] = self.overrides.get(broken.name, stand_in)

    def _input(self, prompt: object = "") -> str:
        if self._loading:
            raise EOFError("nobody is there to answer input()")
        return ""

    def _is_own(self, name: str) -> bool:
        return any(f"{known}.".startswith(f"{name}.") for known in self.code.modules)

    def _import(
        self, name: str, scope: Any = None, _: Any = None, wanted: Any = (), level: int = 0
    ) -> ModuleType:
        parts = name.split(".")
        if not (self._is_own(parts[0]) or (level and not name)):
            if parts[0] not in (*OFFERED, *self.code.importable, *sys.stdlib_module_names):
                raise ModuleNotFoundError(
                    f"{parts[0]} {MISSING_FILE}, and this lab does not offer it. "
                    "Use NumPy, SciPy, Matplotlib and the standard library"
                )
            return builtins.__import__(name, scope, None, wanted)
        if name and not self._is_own(name):
            raise ModuleNotFoundError(f"{name} {MISSING_FILE}")
        chain = [self._module(".".join(parts[: n + 1])) for n in range(len(parts))]
        for parent, part, child in zip(chain, parts[1:], chain[1:], strict=False):
            setattr(parent, part, child)
        for item in wanted or ():
            inner = f"{name}.{item}".lstrip(".")
            if not hasattr(chain[-1], item) and self._is_own(inner):
                setattr(chain[-1], item, self._module(inner))
        return chain[-1] if wanted else chain[0]


def _raiser(name: str, message: str, where: str = "") -> Callable[..., NoReturn]:
    def stand_in(*args: Any, **kwargs: Any) -> NoReturn:
        raise Unloadable(name, message, where)

    return stand_in
