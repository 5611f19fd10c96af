import click

from modemlab.plots import png
from modemlab_grading.catalog import all_labs, find_lab
from modemlab_grading.store import write_atomically
from modemlab_grading.stubs import stubs
from modemlab_grading.terminal import say


@click.command()
@click.argument("lab", required=False)
def build(lab: str | None) -> None:
    """Write a lab's stubs and handout figures from its solutions folder."""
    for folders in [find_lab(lab)] if lab else all_labs():
        files = {path: text.encode() for path, text in stubs(folders).items()}
        with folders.imports():
            for draw in getattr(folders.module("figures"), "FIGURES", []):
                files[folders.public / "figures" / f"{draw.__name__}.png"] = png(draw())
        for path, data in files.items():
            write_atomically(path, data)
        say(f"{folders.name}: wrote {', '.join(path.name for path in files)}")
