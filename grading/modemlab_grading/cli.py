"""The `modemlab` command. Each module in `commands` is a subcommand, imported when it is used."""

import os
import pkgutil
from importlib import import_module
from typing import Any

import click

from modemlab_grading import commands
from modemlab_grading.tuning import TUNING

BAD_INPUT, GRADER_FAULT, INTERRUPTED = 2, 3, 130


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = getattr(import_module(f"{commands.__name__}.{cmd_name}"), cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        for name, value in TUNING.items():  # Before NumPy is imported.
            os.environ.setdefault(name, value)
        from modemlab.errors import GraderFault, UserError
        from modemlab.show import clean

        try:
            return super().invoke(ctx)
        except UserError as error:
            message, status = f"Error: {error}", BAD_INPUT
        except GraderFault as error:
            message, status = f"The grader failed: {error}", GRADER_FAULT
        except KeyboardInterrupt:
            message, status = "Interrupted.", INTERRUPTED
        except OSError as error:
            if not error.filename:
                raise
            message, status = f"Error: {error.filename}: {error.strerror}.", BAD_INPUT
        click.echo(clean(message), err=True)
        ctx.exit(status)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="modemlab")
@click.option("--course", metavar="DIR", help="A course, or `none` [default: the one you are in].")
def main(course: str | None) -> None:
    """Autograded labs for a digital communications course."""
    from modemlab_grading.catalog import COURSE_VARIABLE, NO_COURSE

    if course:
        os.environ[COURSE_VARIABLE] = course if course == NO_COURSE else os.path.abspath(course)
