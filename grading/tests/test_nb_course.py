"""`modemlab nbgrader init`, and the notebooks that it makes."""

import ast
import json
import re
import sys

import nbformat
import pytest
from click.testing import CliRunner
from nbgrader.nbgraderformat import MetadataValidator
from nbgrader.preprocessors import ClearSolutions

from helpers import QPSK
from modemlab.errors import UserError
from modemlab_grading.catalog import BUILT_IN, all_labs
from modemlab_grading.cli import main
from modemlab_grading.intake.notebook import notebook_source
from modemlab_grading.nb.course import HOOKS, init_course
from modemlab_grading.nb.source import source_files, source_notebook
from nb_helpers import LAB, cell, write_small_lab


@pytest.fixture
def lab(tmp_path):
    return write_small_lab(tmp_path / "labs")


def definitions(text):
    nodes = ast.parse(text).body
    return {n.name: ast.dump(n) for n in nodes if isinstance(n, ast.FunctionDef | ast.ClassDef)}


@pytest.mark.parametrize("lab", all_labs(BUILT_IN), ids=lambda lab: lab.name)
def test_every_lab_has_a_notebook_with_its_model_and_releases_only_its_stubs(lab):
    def as_python(notebook):
        return notebook_source("lab.ipynb", json.dumps(notebook).encode())

    def in_modules(folder):
        texts = [(folder / f"{module}.py").read_text("utf-8") for module in lab.spec.modules]
        return [pair for text in texts for pair in definitions(text).items()]

    notebook = source_notebook(lab)
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)
    assert set(definitions(as_python(notebook).text).items()) == set(in_modules(lab.secret))
    marks = [c.metadata.get("nbgrader", {}).get("points") for c in notebook.cells]
    parts = [*lab.spec.tasks.values(), *lab.spec.written.values()]
    assert [points for points in marks if points is not None] == [part.points for part in parts]

    release, _ = ClearSolutions().preprocess(notebook, {})
    code = as_python(release)
    assert definitions(code.text).keys() == dict(in_modules(lab.public)).keys()
    assert not re.search(r"^notebook\.|import notebook", code.text, re.MULTILINE)
    assert not any(code.functions[task] for task in lab.spec.homes)
    assert not any(isinstance(statement, ast.Raise) for statement in code.statements)
    assert all(cell(release, key).source == "YOUR ANSWER HERE" for key in lab.spec.written)


def test_the_folder_has_no_second_place_to_work_in_and_nothing_hidden():
    files = source_files(QPSK)
    assert {"qpsk.ipynb", "test_public.py", "simulation.py", "modemlab/notebook.py"} <= set(files)
    assert not {"qpsk.py", "README.md", "test_hidden.py", "reference.py"} & set(files)
    instructions = cell(source_notebook(QPSK), "modemlab-instructions")
    assert "(attachment:figures-chain.png)" in instructions.source
    assert "image/png" in instructions.attachments["figures-chain.png"]


def test_the_instructions_lose_the_terminal_steps_and_keep_the_labs_own(lab):
    text = cell(source_notebook(lab), "modemlab-instructions").source
    assert text == (
        "## Getting started\n\nHand in this notebook and a photo. This notebook has the question."
    )


def test_an_update_replaces_what_is_untouched_and_keeps_what_was_edited(lab, tmp_path):
    course, source = tmp_path / "course", tmp_path / "course" / "source" / LAB
    (lab.public / "old.txt").write_text("old")
    assert list(init_course(course, [lab])) == ["source/gains: made"]
    assert list(init_course(course, [lab])) == ["source/gains: unchanged"]
    kept = [course / "nbgrader_config.py", source / "gains.ipynb", course / "gradebook.db"]
    for path in kept:
        with path.open("a") as file:
            file.write("\n")
    before = [path.read_bytes() for path in kept]
    (lab.public / "old.txt").unlink()
    (lab.public / "README.md").write_text("# Gains\n\nNew words.\n")
    (lab.public / "simulation.py").write_text("new = 1\n")

    told = list(init_course(course, [lab]))
    assert told[0].startswith("Kept your source/gains/gains.ipynb.")
    assert [path.read_bytes() for path in kept] == before
    assert (source / "simulation.py").read_text() == "new = 1\n"
    assert not (source / "old.txt").exists()
    (source / "gains.ipynb").unlink()
    list(init_course(course, [lab]))
    assert "New words." in (source / "gains.ipynb").read_text("utf-8")


def test_an_existing_course_keeps_its_config_and_gains_the_hooks(lab, tmp_path):
    config, own = tmp_path / "nbgrader_config.py", 'c.ExportApp.plugin_class = "mine.Export"'
    config.write_text(own)
    told = " ".join(init_course(tmp_path, [lab]))
    assert "sets its own ExportApp.plugin_class" in told
    assert config.read_text().startswith(own + "\n")
    assert HOOKS["Autograde.exporter_class"] in config.read_text()
    assert HOOKS["ExportApp.plugin_class"] not in config.read_text()


def test_an_assignment_of_the_same_name_is_left_alone(lab, tmp_path):
    (tmp_path / "source" / LAB).mkdir(parents=True)
    (tmp_path / "source" / LAB / "mine.ipynb").touch()
    with pytest.raises(UserError, match="an assignment of your own"):
        list(init_course(tmp_path, [lab]))
    assert not (tmp_path / "nbgrader_config.py").exists()


def test_a_wrong_name_makes_nothing(tmp_path):
    done = CliRunner().invoke(main, ["nbgrader", "init", str(tmp_path / "c"), "qpsk", "qspk"])
    assert (done.exit_code, (tmp_path / "c").exists()) == (2, False)
    assert "Did you mean qpsk?" in done.output


def test_without_the_extra_the_command_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "nbgrader", None)
    done = CliRunner().invoke(main, ["nbgrader", "init", str(tmp_path / "c"), "qpsk"])
    assert done.exit_code == 2
    assert "pip install '.[nbgrader]'" in done.output
