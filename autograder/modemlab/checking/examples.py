"""Driving Hypothesis: drawing a check's examples, and shrinking one that fails.

Examples depend on the seed alone. They are drawn once and replayed for every submission, which
gives everyone the same inputs and leaves Hypothesis out of all passing runs.
"""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from copy import deepcopy
from importlib import import_module
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, settings

from modemlab.errors import GraderFault
from modemlab.support.cache import Cache

Test = Callable[..., Any]
Example = dict[str, Any]

SETTINGS = settings(
    max_examples=30,
    deadline=None,
    database=None,
    derandomize=False,
    phases=[Phase.explicit, Phase.generate, Phase.shrink],
    report_multiple_bugs=False,
    suppress_health_check=list(HealthCheck),
    verbosity=Verbosity.quiet,
)

PUBLIC_SEED = 0
"""The seed of a student's own `pytest`. Graded seeds are derived, so none is the same."""
MAX_KEPT = 1000

_drawn: Cache[list[Example]] = Cache(MAX_KEPT)


class Enough(BaseException):
    """Ends a search. Hypothesis lets it through, as it does KeyboardInterrupt."""


def derive_seed(*parts: object) -> int:
    """Return a 64-bit seed that depends on these values alone."""
    return int.from_bytes(hashlib.sha256(repr(parts).encode()).digest()[:8], "big")


@contextmanager
def check_settings() -> Iterator[None]:
    """Checks that are defined in this context get `SETTINGS` as their defaults."""
    settings.register_profile("outside-modemlab", settings.default)
    settings.register_profile("modemlab", SETTINGS)
    settings.load_profile("modemlab")
    try:
        yield
    finally:
        settings.load_profile("outside-modemlab")


def body(test: Test) -> Test:
    """Return the test as its author wrote it, without `@given`."""
    inner: Test = test.hypothesis.inner_test if hasattr(test, "hypothesis") else test
    return inner


def examples(test: Test, fixtures: Mapping[str, Any], seed: int) -> list[Example]:
    """Return the arguments that `@given` draws for a test with this seed, as fresh copies."""
    return deepcopy(provide_examples(test, seed, lambda: draw_examples(test, fixtures, seed)))


def provide_examples(test: Test, seed: int, make: Callable[[], list[Example]]) -> list[Example]:
    """Return the examples that this process holds for a test. The first call makes them."""
    return _drawn.get((test, seed), make) if hasattr(test, "hypothesis") else [{}]


def draw_examples(test: Test, fixtures: Mapping[str, Any], seed: int) -> list[Example]:
    """Let Hypothesis draw the examples of a test that has `@given`."""
    drawn: list[Example] = []
    search(test, fixtures, seed, drawn.append)
    return drawn


def search(
    test: Any, fixtures: Mapping[str, Any], seed: int, attempt: Callable[[Example], None]
) -> None:
    """Let Hypothesis call `attempt` in place of the test's body, shrinking if it raises."""

    def stand_in(**arguments: Any) -> None:
        example = {name: value for name, value in arguments.items() if name not in fixtures}
        if any(isinstance(value, hypothesis.strategies.DataObject) for value in example.values()):
            raise GraderFault(f"{test.__name__}: use @st.composite in place of st.data().")
        attempt(deepcopy(example))

    with _replaced(test.hypothesis, "inner_test", stand_in), _no_constants(), suppress(Enough):
        hypothesis.seed(seed)(test)(**dict.fromkeys(fixtures))


def _no_constants() -> AbstractContextManager[None]:
    """Keep Hypothesis from mixing in constants that it finds in the imported local modules.

    They would make the examples depend on how the grader was installed and on what it did before.
    There is no public switch, so a release without this private function is left as it is.
    """
    try:
        providers = import_module("hypothesis.internal.conjecture.providers")
    except ImportError:
        return nullcontext()
    if not (hasattr(providers, "_get_local_constants") and hasattr(providers, "Constants")):
        return nullcontext()
    return _replaced(providers, "_get_local_constants", providers.Constants)


@contextmanager
def _replaced(owner: object, name: str, value: object) -> Iterator[None]:
    original = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, original)
