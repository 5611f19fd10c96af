"""Rules such as "A - B -> B - A": matching one side, and building the other."""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from modemlab_grading.edits import toolbox

Traits = Callable[[ast.AST], set[str]]
Bound = dict[str, Any]

LETTERS: dict[str, str] = {
    **dict.fromkeys("ABC", ""),
    "X": "number",
    "F": "inexact",
    "Z": "complex",
    "S": "signed",
    "K": "whole",
    "Y": "bool",
    "U": "bits",
    "V": "sequence",
    "I": "list",
    "Q": "real vector",
    "M": "matrix",
    "J": "count",
    "T": "term",
    "H": "data",
    "O": "loop",
    "L": "literal",
    "E": "tiny",
    "D": "variable",
    "G": "decibels",
}
"""The trait that each capital on the left asks for. `survey` gives the traits."""
FREE = ("P", "W", "N")
"""On the right, any variable that is a scalar (P), a sequence (W), or like what is matched (N)."""

_SAME = {"absolute": "abs", "fabs": "abs", "conjugate": "conj", "phase": "angle", "T": "transpose"}
_SAME |= {"atan": "arctan", "atan2": "arctan2", "amax": "max", "amin": "min", "rint": "round"}
_SAME |= {"around": "round", "deg2rad": "radians", "rad2deg": "degrees", "asarray": "array"}


@dataclass(frozen=True, eq=False)
class Rule:
    """A pattern to look for, what to put in its place, and the free capital of that, if any."""

    old: ast.expr
    new: ast.expr
    free: str

    @staticmethod
    @cache
    def parse(text: str) -> "Rule":
        """Read a rule from text such as "A - B -> B - A"."""
        old, new = (ast.parse(side.strip(), mode="eval").body for side in text.split("->"))
        names = [node.id for node in ast.walk(new) if isinstance(node, ast.Name)]
        return Rule(old, new, next((name for name in names if name in FREE), ""))

    @property
    def fits_anywhere(self) -> bool:
        """Whether the pattern is a single capital, which asks only for a trait."""
        return isinstance(self.old, ast.Name) and self.old.id in LETTERS

    @cached_property
    def makes_imaginary(self) -> bool:
        """Whether the rule brings in an imaginary number."""
        return _has_imaginary(self.new) and not _has_imaginary(self.old)

    def choices(self, traits: set[str], variables: Mapping[str, set[str]]) -> list[str]:
        """The variables for the free capital, at a place with these traits."""
        if not self.free:
            return [""]
        wanted = {"P": {"scalar"}, "W": {"sequence"}, "N": traits & {"scalar", "sequence"}}
        is_whole = self.free == "P" and not traits & {"inexact", "literal", "term"}
        return [
            name
            for name, has in variables.items()
            if has & wanted[self.free] and ("whole" in has or not is_whole)
        ]

    def match(self, node: ast.AST, traits: Traits) -> Bound | None:
        """Return the node that each capital stands for, or None if the pattern does not fit."""
        bound: Bound = {}
        return bound if _matches(self.old, node, traits, bound) else None

    def rewrite(self, node: ast.expr, traits: Traits, variable: str = "") -> ast.expr:
        """A rule with a call on both sides keeps the keywords of the student's call."""
        bound = self.match(node, traits)
        if bound is None:
            return node
        bound[self.free] = ast.copy_location(ast.Name(variable, ast.Load()), node)
        new: ast.expr = _built(self.new, bound, node)
        if isinstance(self.old, ast.Call) and isinstance(self.new, ast.Call):
            assert isinstance(new, ast.Call)
            given = {keyword.arg for keyword in new.keywords}
            new.keywords += [k for k in getattr(node, "keywords", []) if k.arg not in given]
        return new


def called(node: ast.AST, traits: Traits) -> tuple[str, list[ast.expr]]:
    """The name and the arguments, alike for `np.real(x)`, `real(x)`, `x.real()` and `x.real`."""
    args = node.args if isinstance(node, ast.Call) else []
    match node.func if isinstance(node, ast.Call) else node:
        case ast.Name(id=name) if isinstance(node, ast.Call):
            return _SAME.get(name, name), args
        case ast.UnaryOp(op=ast.Invert(), operand=operand):
            return "invert", [operand]
        case ast.Attribute(value=owner, attr=name):
            return _SAME.get(name, name), args if "module" in traits(owner) else [owner, *args]
    return "", []


def _has_imaginary(tree: ast.expr) -> bool:
    return any(isinstance(getattr(node, "value", None), complex) for node in ast.walk(tree))


def _matches(pattern: Any, node: Any, traits: Traits, bound: Bound) -> bool:
    def all_match(patterns: list[Any], nodes: list[Any]) -> bool:
        return len(patterns) == len(nodes) and all(
            _matches(*pair, traits, bound) for pair in zip(patterns, nodes, strict=True)
        )

    match pattern:
        case ast.Name(id=letter) if letter in LETTERS:
            bound[letter] = node
            return isinstance(node, ast.expr) and LETTERS[letter] in {"", *traits(node)}
        case ast.Name(id=name):
            return name in (getattr(node, "id", None), getattr(node, "attr", None))
        case ast.Call(func=ast.Name(id=name), args=args):
            found, given = called(node, traits)
            return found == name and all_match(args, given)
        case ast.Constant(value=value):
            return isinstance(node, ast.Constant) and node.value == value and node.value is not True
        case ast.AST():
            fields = [field for field, _ in ast.iter_fields(pattern)]
            return type(node) is type(pattern) and all_match(
                [getattr(pattern, f) for f in fields], [getattr(node, f, None) for f in fields]
            )
        case list():
            return all_match(pattern, node)
    return bool(pattern == node)


def _built(template: Any, bound: Mapping[str, Any], place: ast.AST) -> Any:
    if isinstance(template, list):
        return [_built(item, bound, place) for item in template]
    if not isinstance(template, ast.AST):
        return template
    if isinstance(template, ast.Name) and template.id in bound:
        return bound[template.id]
    if isinstance(template, ast.Name) and template.id not in ("int", "float", "complex"):
        return tool(template.id, place)
    fields = {field: _built(held, bound, place) for field, held in ast.iter_fields(template)}
    return ast.copy_location(type(template)(**fields), place)


def tool(name: str, place: ast.AST) -> ast.expr:
    """Return the expression that names a function of `toolbox`."""
    box = ast.copy_location(ast.Name(toolbox.NAME, ast.Load()), place)
    return ast.copy_location(ast.Attribute(box, name, ast.Load()), place)
