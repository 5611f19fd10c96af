"""Finding the student's work among the files, by what they define."""

import ast
import re
import sys
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from modemlab.code.program import OFFERED, Code
from modemlab.code.source import Source
from modemlab.code.text import decode
from modemlab.lab import Lab
from modemlab_grading.intake.files import MB, Submission
from modemlab_grading.intake.notebook import NotANotebook, notebook_source
from modemlab_grading.intake.written import cut_notes

MAX_SOURCE = 300_000
MAX_CODE = 2 * MB
"""Characters of code in one file, and in all."""
MAX_DATA = 8 * MB
MAX_NOTES = 8

_EXTENSIONS = re.compile(r"(\.(py|pyw|txt|ipynb|json))+$", re.IGNORECASE)
_COPY = re.compile(r"(?:\s*\((\d+)\)|[-_ ](\d+)|[-_ ]*copy\s*(\d*))$", re.IGNORECASE)
_NOT_PYTHON = {
    (".m", ".mlx", ".mat", ".slx"): "is a MATLAB file. This lab is graded in Python",
    (
        ".pdf",
        ".doc",
        ".docx",
        ".odt",
        ".rtf",
        ".html",
    ): "is a document, and code in it cannot be run",
    (".png", ".jpg", ".jpeg", ".heic"): "is a picture, and code in it cannot be run",
    (".rar", ".7z", ".bz2", ".xz"): "is an archive that cannot be opened here. Use zip",
    (".pyc",): "is compiled. Hand in the source",
}


@dataclass
class Work:
    code: Code
    data: dict[str, bytes] = field(default_factory=dict)
    """The student's other files that the code names."""
    files: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    review: list[str] = field(default_factory=list)


def find_work(lab: Lab, submission: Submission) -> Work:
    provided = [path.stem for path in lab.provided]
    work = Work(
        Code({}, {}, provided + lab.packages, lab.records), notes=submission.notes[:MAX_NOTES]
    )
    sources = _read_sources(lab, submission, work)
    chosen: dict[str, Source] = {}
    for module in lab.modules:
        tasks = [name for name, home in lab.homes.items() if home == module]
        ranked = sorted(sources, key=lambda source: _rank(source, module, tasks, provided))
        ranked = [source for source in ranked if source.functions.keys() & set(tasks)]
        for task in tasks:
            written = [source for source in ranked if source.functions.get(task)]
            if found := written or [source for source in ranked if task in source.functions]:
                chosen[task] = found[0]
        if ranked:
            work.code.modules[module] = ranked[0]
            _explain_choice(work, module, tasks, ranked, chosen)
    _name_modules(work, sources, list(chosen.values()))
    for task, home in lab.homes.items():
        source = chosen.get(task)
        if source and source is not work.code.modules[home]:
            home = f"file{sources.index(source)}"
            work.code.modules[home] = source
        work.code.homes[task] = home
    work.files = list(dict.fromkeys(source.label for source in chosen.values()))
    cut = cut_notes(lab, submission)[:MAX_NOTES]
    work.notes += cut
    work.review += cut
    if chosen:
        _add_data(work, submission, next(iter(chosen.values())))
    else:
        work.review.append(submission.refused or _nothing_found(lab, submission))
        work.notes.insert(0, work.review[-1])
    return work


def _read_sources(lab: Lab, submission: Submission, work: Work) -> list[Source]:
    sources, total = [], 0
    for name in sorted(submission.files, key=lambda name: (name.count("/"), name)):
        data, file = submission.files[name], name.rpartition("/")[2].lower()
        try:
            if ".ipynb" in file and data.lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \r\n\t")[:1] == b"{":
                source = notebook_source(name, data, _stub_imports(lab))
            elif re.search(r"\.pyw?\b|\.ipynb$|\.txt$|^[^.]*$", file):
                source = _plain_source(name, data)
            else:
                continue
        except NotANotebook:
            work.notes.append(f"{name} is damaged: it is not a notebook that Jupyter can open.")
            continue
        is_python = file.endswith((".py", ".ipynb"))
        if not is_python and not re.search(r"^def \w+\(", source.text[:MAX_SOURCE], re.MULTILINE):
            continue
        if len(source.text) > MAX_SOURCE or total + len(source.text) > MAX_CODE:
            if len(work.notes) < MAX_NOTES:
                work.notes.append(f"{name} was not read: there is too much code.")
                work.review.append(work.notes[-1])
            continue
        total += len(source.text)
        sources.append(source)
    return sources


def _plain_source(name: str, data: bytes) -> Source:
    text = decode(data[: 4 * MAX_SOURCE + 4])
    if text.lstrip().startswith("{") and '"cell_type"' in text:  # A notebook under another name.
        return notebook_source(name, data)
    return Source(name, text)


def _stub_imports(lab: Lab) -> str:
    texts = [(lab.folder / f"{module}.py").read_text("utf-8") for module in lab.modules]
    nodes = [node for text in texts for node in ast.parse(text).body]
    lines = [ast.unparse(node) for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]
    return "\n".join(line for line in lines if line.split()[1] not in lab.modules)


def _stem(source: Source) -> str:
    return _EXTENSIONS.sub("", PurePosixPath(source.label).name)


def _plain_stem(source: Source) -> str:
    """The name without what a browser or an LMS adds to a copy."""
    return _COPY.sub("", _stem(source))


def _rank(source: Source, module: str, tasks: list[str], provided: list[str]) -> tuple[object, ...]:
    """Lowest is best. `_REASONS` says each place of this in words."""
    written = sum(source.functions.get(task, False) for task in tasks)
    copy = _COPY.search(_stem(source))
    return (
        not written,
        _stem(source) in provided or _stem(source).startswith(("test_", "conftest")),
        _plain_stem(source).lower() != module.lower(),
        -written,
        source.label.count("/"),
        -int(next(filter(None, copy.groups()), "1")[:6]) if copy else 0,
        bool(source.cells),
        source.label,
    )


_REASONS = (
    "the other holds only stubs",
    "the other is a test or a provided file",
    "it has the name that the lab asks for",
    "it has more of the functions written",
    "it is nearer the top folder",
    "its name marks it as the later copy",
    "a .py file goes before a notebook",
    "its name comes first",
)


def _explain_choice(
    work: Work, module: str, tasks: list[str], ranked: list[Source], chosen: dict[str, Source]
) -> None:
    for other in ranked[1:MAX_NOTES]:
        lost = [t for t in tasks if other.functions.get(t) and chosen[t] is not other]
        if lost and (winner := chosen[lost[0]]).text != other.text:
            ranks = [_rank(s, module, tasks, work.code.importable) for s in (winner, other)]
            reason = next(why for why, a, b in zip(_REASONS, *ranks, strict=True) if a != b)
            work.notes.append(
                f"{winner.label} and {other.label} both define {', '.join(lost)}. "
                f"{winner.label} was graded, because {reason}."
            )
            work.review.append(work.notes[-1])


def _name_modules(work: Work, sources: list[Source], chosen: list[Source]) -> None:
    """Let each file be imported under every tail of its path. The nearest file gets a name."""
    reserved = {*OFFERED, *work.code.importable, *sys.stdlib_module_names, "conftest"}
    main = PurePosixPath(chosen[0].label).parent.parts if chosen else ()

    def distance(source: Source) -> tuple[bool, int]:
        folders = PurePosixPath(source.label).parent.parts
        return folders[: len(main)] != main, abs(len(folders) - len(main))

    for stem_of in (_stem, _plain_stem, lambda source: _plain_stem(source).lower()):
        for source in sorted(sources, key=distance):
            parts = [*PurePosixPath(source.label).parent.parts, stem_of(source)]
            parts = parts[:-1] if parts[-1] == "__init__" else parts
            for start in range(len(parts)):
                tail = parts[start:]
                if tail[0] not in reserved and all(part.isidentifier() for part in tail):
                    work.code.modules.setdefault(".".join(tail), source)
    _drop_unused(work, chosen)


def _drop_unused(work: Work, chosen: list[Source]) -> None:
    """Keep only the files that the graded ones name, directly or through others."""
    kept, words = {source.label for source in chosen}, set()
    pending = list(chosen)
    while pending:
        words.update(re.findall(r"\w+", pending.pop().text))
        for name, source in work.code.modules.items():
            if source.label not in kept and name.rpartition(".")[2] in words:
                kept.add(source.label)
                pending.append(source)
    modules = work.code.modules
    wanted = {name: source for name, source in modules.items() if source.label in kept}
    modules.clear()
    modules.update(wanted)


def _add_data(work: Work, submission: Submission, main: Source) -> None:
    folder = main.label.removesuffix(PurePosixPath(main.label).name)
    text = "\n".join({source.label: source.text for source in work.code.modules.values()}.values())
    room = MAX_DATA
    for name, data in submission.files.items():
        path = PurePosixPath(name.removeprefix(folder))
        is_data = path.suffix.lower() not in ("", ".py", ".pyc", ".so", ".pyd", ".pth")
        is_safe = all(
            re.fullmatch(r"[\w ()+-]{1,60}", part) for part in (*path.parts[:-1], path.stem)
        )
        if is_data and is_safe and len(path.parts) < 5 and path.name in text and len(data) <= room:
            work.data[str(path)] = data
            room -= len(data) + 2**16


def _nothing_found(lab: Lab, submission: Submission) -> str:
    wanted = " and ".join(f"{module}.py" for module in lab.modules)
    if not any(data.strip() for data in submission.files.values()):
        return f"The submission is empty. Hand in {wanted}."
    for endings, reason in _NOT_PYTHON.items():
        for name in submission.files:
            if name.lower().endswith(endings):
                return f"No Python code for this lab was found. {name} {reason}: hand in {wanted}."
    return (
        f"No file defines any of {', '.join(lab.homes)}. Hand in {wanted}, with these names kept."
    )
