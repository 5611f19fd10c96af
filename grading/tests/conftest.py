import pytest

from classroom import Classroom, make_course


@pytest.fixture(scope="session")
def tiny_course(tmp_path_factory):
    return make_course(tmp_path_factory.mktemp("course"))


@pytest.fixture
def room(tmp_path, tiny_course, monkeypatch):
    return Classroom(tmp_path, tiny_course, monkeypatch)
