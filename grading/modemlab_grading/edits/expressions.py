"""The edits that `expression_slips` describes, at each place where they apply."""

import ast
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from difflib import get_close_matches
from functools import partial
from itertools import combinations, permutations
from typing import Any, TypeGuard

from modemlab.code.source import bound
from modemlab_grading.edits.patterns import Rule, called, tool
from modemlab_grading.edits.survey import Survey
from modemlab_grading.edits.syntax_tree import Change, Edit, Slot, changed, slots

Found = Iterator[tuple[Slot, str, Callable[[Any], ast.expr]]]
"""A place, a key that is the same for the same edit elsewhere, and the edit."""

AXES = [("axis", 0), ("axis", -1), ("axis", None), ("order", "F"), ("order", "C")]
ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)
MAX_EXCHANGED = 6
MAX_CONSTANTS = 12


class Expressions:
    """The expressions of one top-level statement."""

    def __init__(
        self, statement: ast.stmt, survey: Survey, program: Sequence[ast.stmt] = ()
    ) -> None:
        """`program` has the statements whose functions and constants an edit may bring in."""
        self.statement = statement
        self.program = program
        self.places = survey.places(statement)
        self.variables = survey.variables(statement)
        self._traits = {slot.node: survey.in_place(slot) for slot in self.places}
        self._looks = {slot.node: _looks(slot.node) for slot in self.places}

    def traits(self, node: ast.AST) -> set[str]:
        """Return the traits of an expression and of its place."""
        return self._traits.get(node, set())

    def edits(self, cause: str, rule: str) -> Iterator[Edit]:
        """Each place alone, and then places that look alike together: a slip is often copied."""
        everywhere = []
        if "->" in rule:
            found = self._by_rule(Rule.parse(rule))
        elif "|" in rule:  # Confusing two functions is one slip, wherever it shows.
            found, everywhere = self._renamed(rule.split(" | ")), [""]
        else:
            found = getattr(self, rule)()
        groups: dict[tuple[str, str], list[Change]] = defaultdict(list)
        for slot, key, rewrite in found:
            yield Edit(cause, slot, [(slot, rewrite)], key)
            for look in self._looks[slot.node] + everywhere:
                groups[key, look].append((slot, rewrite))
        distinct = {(key, tuple(group)): None for (key, _), group in groups.items()}
        for key, changes in distinct:
            if len(changes) > 1:
                yield Edit(cause, changes[0][0], changes[::-1], key)

    def spellings(self) -> Found:
        """Putting a similar name in the place of one that is never defined."""
        known = {node.arg for node in ast.walk(self.statement) if isinstance(node, ast.arg)}
        known |= {node.id for node in ast.walk(self.statement) if _is_assigned(node)}
        for statement in self.program:
            known |= bound(statement)
        for slot in slots(self.statement):
            node = slot.node
            if isinstance(node, ast.Name) and node.id not in known and not self.traits(node):
                similar = [name for name in sorted(known) if name.lower() == node.id.lower()]
                for name in similar or get_close_matches(node.id, sorted(known), 2):
                    self._looks.setdefault(node, _looks(node))
                    yield slot, name, partial(changed, id=name)

    def helpers(self) -> Found:
        """Calling another of the student's own functions."""
        own = [node.name for node in self.program if isinstance(node, ast.FunctionDef)]
        others = [name for name in own if name != getattr(self.statement, "name", "")]
        for slot, _ in self._calls():
            old = getattr(slot.node.func, "id", "")
            for name in others if old in own else ():
                if name != old:
                    yield slot, name, partial(changed, func=changed(slot.node.func, id=name))

    def constants(self) -> Found:
        """Putting another of the function's own numbers or texts in the place of one."""
        literals = [slot for slot in self.places if isinstance(slot.node, ast.Constant)]
        values = list(dict.fromkeys(slot.node.value for slot in literals))[:MAX_CONSTANTS]
        for slot in literals:
            for value in values:
                if type(value) is type(slot.node.value) and value != slot.node.value:
                    yield slot, repr(value), partial(changed, value=value)

    def slices(self) -> Found:
        """Giving a slice a start or an end that it lacks, or swapping the two."""
        for slot in self.places:
            index = slot.node.slice if isinstance(slot.node, ast.Subscript) else None
            axes = index.elts if isinstance(index, ast.Tuple) else [index]
            for axis, old in enumerate(axes):
                for key, new in _other_slices(old).items() if isinstance(old, ast.Slice) else ():
                    others = [*axes[:axis], new, *axes[axis + 1 :]]
                    whole = changed(index, elts=others) if isinstance(index, ast.Tuple) else new
                    yield slot, f"{axis} {key}", partial(changed, slice=whole)

    def exchanges(self) -> Found:
        """Swapping two arguments of a call, or two items of a list."""
        for slot in self.places:
            field = "args" if isinstance(slot.node, ast.Call) else "elts"
            items = getattr(slot.node, field, None)
            if isinstance(items, list) and len(items) <= MAX_EXCHANGED:
                for pair in combinations(range(len(items)), 2):
                    yield slot, str(pair), partial(_exchange, field=field, pair=pair)

    def axes(self) -> Found:
        """Giving a call on a matrix another axis or order."""
        for slot, args in self._calls():
            if args and "matrix" in self.traits(args[0]):
                yield from ((slot, str(axis), partial(_with_option, option=axis)) for axis in AXES)

    def options(self) -> Found:
        """Leaving out a keyword, and turning True into False."""
        for slot in self.places:
            for keyword in getattr(slot.node, "keywords", []):
                others = [other for other in slot.node.keywords if other is not keyword]
                yield slot, str(keyword.arg), partial(changed, keywords=others)
            if isinstance(slot.node, ast.Constant) and isinstance(slot.node.value, bool):
                yield slot, "", partial(changed, value=not slot.node.value)

    def arguments(self) -> Found:
        """Passing one more."""
        for slot, _ in self._calls():
            for name in (name for name, traits in self.variables.items() if "scalar" in traits):
                extra = ast.copy_location(ast.Name(name, ast.Load()), slot.node)
                yield slot, name, partial(changed, args=[*slot.node.args, extra])

    def brackets(self) -> Found:
        """Moving an operation into or out of a call, as between f(a) - b and f(a - b)."""
        for slot in self.places:
            for side in ("left", "right"):
                match slot.node, getattr(slot.node, side, None):
                    case ast.Call(args=[ast.BinOp(), *_]), _:
                        yield slot, side, partial(_out_of_call, side=side)
                    case ast.BinOp(), ast.Call(args=[_, *_]) as call:
                        if called(call, self.traits)[0] != "len":
                            yield slot, f"in {side}", partial(_into_call, side=side)

    def calls(self) -> Found:
        """Putting an argument in the place of its call."""
        for slot, args in self._calls():
            for index, argument in enumerate(args[:3]):
                key = f"{called(slot.node, self.traits)[0]} {index}"
                yield slot, key, partial(_instead, new=argument)

    def _calls(self) -> Iterator[tuple[Slot, list[ast.expr]]]:
        calls = (slot for slot in self.places if isinstance(slot.node, ast.Call))
        return ((slot, called(slot.node, self.traits)[1]) for slot in calls)

    def _by_rule(self, rule: Rule) -> Found:
        # NumPy orders complex numbers by their real parts, so 1j would only hide a term there.
        barred = _ordered_terms(self.statement) if rule.makes_imaginary else set()
        for slot in self.places:
            if slot.node not in barred and rule.match(slot.node, self.traits) is not None:
                for name in rule.choices(self.traits(slot.node), self.variables):
                    if name != getattr(slot.node, "id", None):
                        yield slot, name, partial(rule.rewrite, traits=self.traits, variable=name)

    def _renamed(self, names: Sequence[str]) -> Found:
        for slot in self.places:
            for old, new in permutations(names, 2):
                if called(slot.node, self.traits)[0] == old:
                    yield slot, " ".join(sorted((old, new))), partial(_rename, name=new)


def _looks(node: ast.AST) -> list[str]:
    """The node's text, and its outline unless it is a mere name or number."""
    outline = [type(part).__name__ for part in ast.walk(node)]
    return [ast.dump(node), " ".join(outline)] if len(outline) > 2 else [ast.dump(node)]


def _ordered_terms(statement: ast.stmt) -> set[ast.expr]:
    """The sides of each <, <=, > and >=, and the terms and factors that they are made of."""
    waiting = []
    for node in ast.walk(statement):
        if isinstance(node, ast.Compare) and isinstance(node.ops[0], ORDERINGS):
            waiting += [node.left, *node.comparators]
    found = set()
    while waiting:
        term = waiting.pop()
        found.add(term)
        if isinstance(term, ast.BinOp):
            waiting += [term.left, term.right]
        elif isinstance(term, ast.UnaryOp):
            waiting.append(term.operand)
    return found


def _is_assigned(node: ast.AST) -> TypeGuard[ast.Name]:
    return isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)


def _other_slices(old: ast.Slice) -> dict[str, ast.Slice]:
    one, last = (ast.copy_location(ast.Constant(value), old) for value in (1, -1))
    others = {"swapped": changed(old, lower=old.upper, upper=old.lower)}
    if (old.lower is None) != (old.upper is None):  # As between x[1:] and x[:-1].
        ends = (one, None) if old.lower is None else (None, last)
        others["other end"] = changed(old, lower=ends[0], upper=ends[1])
    if old.lower is None:
        others["from 1"] = changed(old, lower=one)
    if old.upper is None:
        others["to -1"] = changed(old, upper=last)
    if old.step is not None:
        others["no step"] = changed(old, step=None)
    return others


def _instead(node: ast.expr, new: ast.expr) -> ast.expr:
    return new


def _rename(node: ast.Call | ast.Attribute, name: str) -> ast.expr:
    if isinstance(node, ast.Attribute):
        return changed(node, attr=name)
    if isinstance(node.func, ast.Attribute):
        return changed(node, func=changed(node.func, attr=name))
    is_built_in = name in ("max", "min", "any", "all")
    return changed(node, func=changed(node.func, id=name) if is_built_in else tool(name, node))


def _exchange(node: ast.expr, field: str, pair: tuple[int, int]) -> ast.expr:
    items, (a, b) = list(getattr(node, field)), pair
    items[a], items[b] = items[b], items[a]
    return changed(node, **{field: items})


def _with_option(node: ast.Call, option: tuple[str, Any]) -> ast.expr:
    name, value = option
    keyword = ast.keyword(name, ast.copy_location(ast.Constant(value), node))
    others = [other for other in node.keywords if other.arg != name]
    return changed(node, keywords=[*others, ast.copy_location(keyword, node)])


def _out_of_call(node: ast.Call, side: str) -> ast.expr:
    operation, *rest = node.args
    return changed(operation, **{side: changed(node, args=[getattr(operation, side), *rest])})


def _into_call(node: ast.BinOp, side: str) -> ast.expr:
    call: ast.Call = getattr(node, side)
    return changed(call, args=[changed(node, **{side: call.args[0]}), *call.args[1:]])
