"""Canvas: one flat zip of `<name>_[LATE_]<user id>_<attachment id>_<file>`."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from modemlab_grading.classes.lms.base import GradeExport, Item, Lms, Sender, Upload
from modemlab_grading.classes.people import Person, Roster, fits_name, name_key, name_keys
from modemlab_grading.intake.handin import Account
from modemlab_grading.support.sheets import csv_bytes

_IDS = (
    r"((?P<late>LATE|late)_)?(?P<id>[1-9]\d*|anon_[A-Za-z0-9]{5})_"
    r"((?P<upload>[1-9]\d*)_(?P<file>.+)|(text|link)\.html)"
)
_PLAIN = re.compile(r"((?P<name>[^ .]*?)_)??" + _IDS)
_AFTER_A_NUMBER = re.compile(r"(?P<name>([^ .]*?_)??\d+)_" + _IDS)
"""Canvas leaves a number between underscores in a name only at its end, as in `pair_4`."""
_MOST_GROUPS = 999
_GROUP_WORD = re.compile(r"(lab_?)?(group|gruppe|groupe|grupo|team|pair)")


class Canvas(Lms):
    """Its downloads, its gradebook import and its "Re-Upload Submissions"."""

    title = "Canvas"
    takes_excused = True
    renames_uploads = True
    names_groups_by_a_member = True
    no_user = "no canvas_id is known"

    def uploads(self, items: Sequence[Item]) -> list[Upload]:
        """Return the items that are named in Canvas's way, oldest first: its ids only grow."""
        readings = [_readings(item) for item in items]
        evidence = _Evidence([own for own in readings if own])
        found = [evidence.choose(*own) if len(own) > 1 else own[0] for own in readings if own]
        return sorted(found, key=lambda upload: int(upload.account.upload or 0))

    def is_download(self, uploads: Sequence[Upload], items: Sequence[Item]) -> bool:
        """Whether most items are files with ids of their own, unlike `lab_1_2027_student01.py`."""
        ids = {(u.account.id, u.account.upload) for u in uploads if not u.item.is_folder}
        return 2 * len(ids) > len(items)

    def find(self, account: Account, roster: Roster) -> list[Person]:
        """Return the student with this Canvas id. Where that was a guess, the name decides."""
        found = _with_canvas_id(account.id, account.name, roster)
        if not account.other_id:
            return found
        others = _with_canvas_id(account.other_id, account.name, roster)
        stem = account.name.removesuffix(f"_{account.other_id}")
        as_group = account.name if stem != account.name else f"{stem}_{account.id}"
        student, member = (others, found) if stem != account.name else (found, others)
        if any(fits_name(stem, person.name) for person in student):
            return student
        if any(name_key(person.group) == name_key(as_group) for person in member):
            return member
        return member + [person for person in student if not person.name]

    def account_id(self, person: Person) -> str:
        """Return the student's Canvas id, if the roster has it."""
        return person.canvas_id

    def remedy(self, account: Account) -> str:
        """Return how to match this account by hand."""
        if account.other_id:
            return (
                f"Its Canvas id is {account.id} or {account.other_id}. "
                "Give the roster the columns canvas_id, name and group."
            )
        return f"Put {account.id} into the student's row of the roster, in a column canvas_id."

    def user(self, person: Person | None, account: Account | None) -> str:
        """Return the student's Canvas id, from the roster or else from their own files."""
        known = (person.canvas_id if person else "") or (account.id if account else "")
        return known if known.isdecimal() else ""

    def is_wanted(self, export: GradeExport, has_accounts: bool, has_users: bool) -> bool:
        """Whether anybody has a Canvas id, wherever the work came from."""
        return has_users

    def grade_file(self, export: GradeExport) -> bytes:
        """Return the CSV to import. It has no row without a grade, which would erase Canvas's."""
        policy = export.policy
        most = policy.canvas_points or policy.lms_points or export.points
        if not policy.canvas_points and not policy.lms_points:
            export.notices.append(
                f"  Its grades are out of {most:g}. If the assignment has other points in Canvas, "
                "set canvas_points first."
            )
        rows: list[Sequence[object]] = [
            ["Student", "ID", "Section", policy.canvas_column or policy.lms_column or export.title],
            ["Points Possible", "", "", float(most)],
        ]
        for grade in export.grades:
            name, section = (grade.person.name, grade.person.section) if grade.person else ("", "")
            score = "EX" if grade.share is None else round(most * grade.share, 2)
            rows.append([name or grade.student, grade.user, section, score])
        return csv_bytes(rows)

    def feedback_names(self, senders: Sequence[Sender], people: Roster) -> dict[str, list[str]]:
        """Return names whose first two numbers are the user's id and that of one of their files."""
        names = {}
        for sender in senders:
            account = sender.account
            if account.upload and not account.other_id:
                name = re.sub(r"_(?=\d+$)", "", account.name)  # Or Canvas may take it for the id.
                name = f"group{name}" if name.isdecimal() else name
                parts = [name, "LATE" if account.flagged_late else "", account.id, account.upload]
                names[sender.submission] = ["_".join([*filter(None, parts), "feedback.html"])]
        return names


def _with_canvas_id(user: str, name: str, roster: Roster) -> list[Person]:
    """Canvas counts its own ids, so an id of another kind may equal one by chance."""
    found = roster.find("canvas", user)
    if found:
        return found
    for person in roster.with_id(user):
        names = {*name_keys(person.name), name_key(person.group)}
        if not person.canvas_id and (not person.name or name_key(name) in names):
            found.append(person)
    return found


def _readings(item: Item) -> list[Upload]:
    """No reading of a file's name, one, or two: `pair_4_31_81_a.py` may be user 4's or 31's."""
    found: list[Upload] = []
    for pattern in (_PLAIN, _AFTER_A_NUMBER):
        match = pattern.fullmatch(item.name)
        if match:
            name, upload = match["name"] or "", match["upload"] or ""
            account = Account("canvas", match["id"], name, bool(match["late"]), upload)
            found.append(Upload(account, item, match["file"] or item.name))
    if len(found) < 2:
        return found
    first, second = (upload.account for upload in found)
    is_shifted_by_one = second.name == "_".join(filter(None, (first.name, first.id)))
    if first.flagged_late or not is_shifted_by_one:
        return found[:1]
    if first.id.isdecimal() and not first.name:
        return found[1:]  # Canvas leaves the name out only for an anonymous student.
    return found if first.id.isdecimal() else found[:1]


class _Evidence:
    """What the other names in a download say about one that has two readings."""

    def __init__(self, readings: list[list[Upload]]) -> None:
        self.uploads_by_user: dict[tuple[str, str], set[str]] = defaultdict(set)
        self.files_by_upload: Counter[tuple[str, str]] = Counter()
        self.numbers_by_name: dict[str, set[str]] = defaultdict(set)
        certain = []
        for own in readings:
            account = own[0].account
            self.uploads_by_user[account.name, account.id].add(account.upload)
            self.files_by_upload[account.id, account.upload] += 1
            if len(own) > 1:
                self.numbers_by_name[account.name].add(account.id)
            elif account.upload:
                certain.append(int(account.upload))
        self.usual_upload = median(certain) if certain else 0

    def choose(self, student: Upload, group: Upload) -> Upload:
        """Return one reading: a student's file that starts with a number, or a numbered group's."""
        first, second = student.account, group.account
        if len(self.uploads_by_user[first.name, first.id]) > 1:
            return student  # One group has one user id.
        if self.files_by_upload[first.id, first.upload] > 1 or _GROUP_WORD.fullmatch(first.name):
            return group  # One attachment is one file.
        if int(first.id) > _MOST_GROUPS:
            return student
        if len(self.numbers_by_name[first.name]) > 1:
            return group  # As in `fans_1` and `fans_2`.
        is_group = int(first.upload) < int(second.upload or 0)
        if self.usual_upload and second.upload:
            as_student, as_group = self._times_off(first.upload), self._times_off(second.upload)
            is_group = as_group < as_student
            if min(as_student, as_group) < 2 and max(as_student, as_group) > 10:
                return group if is_group else student
        chosen, other = (group, first) if is_group else (student, second)
        return replace(chosen, account=replace(chosen.account, other_id=other.id))

    def _times_off(self, upload: str) -> float:
        """Files that came in the same weeks have ids of about the same size."""
        return max(int(upload) / self.usual_upload, self.usual_upload / int(upload))
