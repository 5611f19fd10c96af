"""The `modemlab` command. Each module in `commands` is a subcommand, imported when it is used."""

import ast
import atexit
import gc
import os
import pkgutil
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from modemlab.errors import GraderFault, UserError
from modemlab.support.text import clean
from modemlab_grading import commands
from modemlab_grading.commands import RESULTS_FOLDER, debug_option, is_debugging
from modemlab_grading.support.exit_status import BAD_INPUT, GRADER_FAULT, INTERRUPTED
from modemlab_grading.support.fault_log import log_fault
from modemlab_grading.support.tuning import TUNING, collect_garbage_less_often


class Commands(click.Group):
    """The subcommands, and the one place where an error becomes a message and an exit status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """Return the names of the modules in `commands`."""
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Import and return one subcommand, or None if there is no such module."""
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = getattr(import_module(f"{commands.__name__}.{cmd_name}"), cmd_name)
        for each in (command, *getattr(command, "commands", {}).values()):
            if not any(parameter.name == "debug" for parameter in each.params):
                debug_option(each)  # It may stand after the subcommand too.
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the subcommands from their source, since importing all of them takes seconds."""
        rows = [(name, _summary(name)) for name in self.list_commands(ctx)]
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, summary in rows if summary])

    def invoke(self, ctx: click.Context) -> Any:
        """Run the subcommand, and end with a message and a status if it raises."""
        for name, value in TUNING.items():  # Before NumPy is imported.
            os.environ.setdefault(name, value)
        collect_garbage_less_often()
        atexit.register(gc.freeze)  # Python's last search for garbage would take 0.2 s.
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except KeyboardInterrupt:
            message, status = "Interrupted.", INTERRUPTED
        except Exception as error:
            if is_debugging(ctx):
                click.echo(clean(traceback.format_exc()), err=True)
            message, status = _explain(error, ctx)
        click.echo(clean(message), err=True)
        ctx.exit(status)


def _summary(name: str) -> str:
    """The first sentence of a subcommand's docstring. "" for a hidden one."""
    source = Path(commands.__file__).with_name(f"{name}.py").read_text("utf-8")
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef) and node.name == name:
            if "hidden=True" in ast.unparse(node.decorator_list[0]):
                return ""
            return click.Command(name, help=ast.get_docstring(node)).get_short_help_str(90)
    return ""


def _explain(error: Exception, ctx: click.Context) -> tuple[str, int]:
    """The message and the exit status for the exception that is being handled."""
    if isinstance(error, UserError):
        return f"Error: {error}", BAD_INPUT
    if isinstance(error, OSError) and error.filename:
        return f"Error: {error.filename}: {error.strerror}.", BAD_INPUT
    cause = str(error) if isinstance(error, GraderFault) else repr(error)
    message = f"The grader failed: {cause}"
    out = ctx.meta.get(RESULTS_FOLDER)
    if out and out.is_dir():
        with suppress(OSError):
            log = log_fault(out, "the run", traceback.format_exc())
            return f"{message}\nThe traceback is in {log}.", GRADER_FAULT
    return f"{message}\nAdd --debug to see the traceback.", GRADER_FAULT


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="modemlab")
@click.option("--course", metavar="DIR", help="A course, or `none` [default: the one you are in].")
@debug_option
def main(course: str | None) -> None:
    """Autograded labs for a digital communications course."""
