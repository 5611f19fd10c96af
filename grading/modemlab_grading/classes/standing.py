"""Applying the policy to one submission."""

from modemlab.results import Result, Standing
from modemlab_grading.classes.ledger import Record
from modemlab_grading.classes.matching import Owners
from modemlab_grading.classes.policy import Policy
from modemlab_grading.classes.roster import Person

UNTIMED = "Canvas marks the work as late, but does not say when it came."


def standing(record: Record, owners: Owners, policy: Policy) -> Standing:
    """A group has the longest extension of any of its members."""
    granted = (person.deadline for person in owners.members if not is_cut_short(person, policy))
    extended = max(filter(None, granted), default=None)
    due = extended or policy.due
    senders = [owners.sender] if owners.sender else owners.members
    listed = max(filter(None, (person.submitted_at for person in senders)), default=None)
    submitted = listed or record.submitted_at
    days: int | None = 0
    if submitted and due:
        days = policy.days_late(submitted, due)
    elif record.account and record.account.flagged_late:
        days = None
    held = ""
    is_certain = policy.late == "noted" or (
        policy.late == "zero" and not extended and not policy.grace_minutes
    )
    if days is None and not is_certain:
        held = UNTIMED
    penalty = policy.penalty_percent(1 if days is None else days)
    if penalty and owners.doubt:
        held = "The work is late, and without its row of the roster an extension may be missed."
    if (most := policy.max_group_size) and len(owners.members) > most:
        held = f"The group has {len(owners.members)} members, and at most {most} are allowed."
    zone = policy.zone or (due.tzinfo if due else None)
    return Standing(
        names=[person.label for person in owners.members],
        group=owners.group,
        deadline=due and due.astimezone(zone),
        submitted_at=submitted.astimezone(zone) if submitted and zone else submitted,
        days_late=days,
        penalty_percent=0 if held else penalty,
        held=held,
        pass_percent=policy.pass_percent,
        zero_if_unmet=policy.zero_if_unmet,
    )


def is_cut_short(person: Person, policy: Policy) -> bool:
    """Whether an extension ends before the deadline, as one left from an earlier lab does."""
    return bool(person.deadline and policy.due and person.deadline < policy.due)


def note_times(record: Record, result: Result) -> None:
    """Remember what later runs compare with."""
    if not (submitted := result.standing.submitted_at):
        record.timed = None
        return
    if not record.timed or record.timed[0] != submitted:
        record.timed = (submitted, record.files)
    if result.standing.days_late == 0:
        record.on_time = result.score


def reasons_to_look(record: Record, owners: Owners, result: Result | None) -> list[str]:
    reasons = [f"Not graded: {record.fault}" * bool(record.fault), owners.doubt]
    if record.problem:
        reasons.append(record.problem + " The earlier result stands." * bool(result))
    if not result:
        return [reason for reason in reasons if reason]
    if held := result.standing.held:
        remedy = "Put the time into the roster, in a column submitted."
        reasons.append(
            f"{held} {remedy if held == UNTIMED else 'Change the roster or the policy.'}"
        )
    if result.standing.penalty_percent and (record.on_time or 0) > (result.final_score or 0):
        reasons.append(f"Earlier work was on time and scored more: {record.on_time:g}.")
    if record.timed and record.timed[1] != record.files and not record.submitted_at:
        reasons.append(
            "The work has changed, but its time has not. Is the worksheet or roster old?"
        )
    return [reason for reason in (*reasons, *result.review) if reason]
