import doctest
import pkgutil
from importlib import import_module

import pytest

import modemlab_reference

TOPICS = [module.name for module in pkgutil.iter_modules(modemlab_reference.__path__)]


@pytest.mark.parametrize("topic", TOPICS)
def test_the_examples_in_the_docstrings_hold(topic):
    outcome = doctest.testmod(import_module(f"modemlab_reference.{topic}"))
    assert outcome.attempted and not outcome.failed
