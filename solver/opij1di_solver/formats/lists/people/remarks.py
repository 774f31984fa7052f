"""Notes on whatever in a table was guessed, or may not mean what its writer meant."""

from itertools import islice

from opij1di_solver.formats import codecs
from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.judging.names import says_it_has_names
from opij1di_solver.formats.lists.headings import is_known_word
from opij1di_solver.formats.lists.people.draft import ListDraft
from opij1di_solver.formats.lists.profile import ROWS_SAMPLED, Profile
from opij1di_solver.formats.lists.stretches import mentions_a_time
from opij1di_solver.formats.lists.table.extra_rows import says_total
from opij1di_solver.formats.reading import Answer, Doubt
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.model.jobs import DEADLINE, NAME, WEIGHT
from opij1di_solver.rules import kinds
from opij1di_solver.rules.away import AWAY
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.needs import JOB_NEEDS
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.phrases import all_named, listed, quoted
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.times_of_day import LONG_BEFORE, parse_time

_MOST_NOTES_SEARCHED = 500
_FEWEST_LOST_ROWS = 5
_MOST_USUALLY_LOST = 0.25


def remark(draft: ListDraft, clock: Clock | None) -> None:
    """Add the notes to the draft's own."""
    # Info, blank deadlines and slot numbers are how a saved plan is written down, so there they get no note.
    saved_plan = draft.context.exact
    if draft.layout.has(NAME):
        _on_the_header(draft)
        draft.table.note(
            draft.where(NAME, _is_blank), tr("the name is blank, so the job is named by its position")
        )
    if not saved_plan:
        totals = draft.where(NAME, lambda name: name and says_total(name))
        draft.table.note(totals, tr("taken as a job, but looks like a total"))
        _on_blanks(draft, day_ends=has_an_end(clock))
        _on_slots_among_times(draft)
        _on_groups(draft)
        _on_needs(draft)
        _on_cancellations(draft)
        _on_free_times(draft)
        _on_times_in_notes(draft)
        _on_many_rows_with_no_job(draft)
    if clock:
        _on_early_deadlines(draft, day_begins=min(own.begins(1) for own in clock.daily_clocks))
    # A saved plan always has a weight column. If it is gone, it may be among the info under another name.
    if not saved_plan or not draft.layout.has(WEIGHT):
        _on_infos(draft)


def has_an_end(clock: Clock | None) -> bool:
    return clock is not None and all(own.end for own in clock.daily_clocks)


def _is_blank(value: object) -> bool:
    return value is None


def _on_the_header(draft: ListDraft) -> None:
    """Say how the first row was taken: in a list of nothing but names, a header and a job look alike."""
    layout = draft.layout
    if layout.has(DEADLINE):
        return
    heading = quoted(draft.heading(NAME))
    header = draft.sheet.rows[layout.top_row : layout.first_row]
    column = draft.column_of(NAME) or 0
    names = Profile(column, draft.heading(NAME), draft.rows[:ROWS_SAMPLED])
    if not layout.has_header:
        draft.table.note(draft.rows[:1], tr("taken as a job, not as a header"))
    elif is_known_word(names.heading):
        return
    elif not (layout.has_visits or (says_it_has_names(names) and len(header[0].cells) > 1)):
        draft.table.note(header, tr("{heading} is taken as a header, not as a job", heading=heading))
    elif not (says_it_has_names(names) or column in layout.overridden or layout.is_in_doubt(column)):
        draft.table.note(header, tr("{heading} is taken as the heading of the names", heading=heading))


def _on_blanks(draft: ListDraft, day_ends: bool) -> None:
    if draft.layout.has(DEADLINE):
        column = draft.column_of(DEADLINE)
        undated = draft.where(DEADLINE, _is_blank)
        undated = [row for row in undated if shown(row.cells.get(column or 0, "")) not in vocabulary.ANY_TIME]
        if day_ends:
            draft.table.note(undated, tr("the deadline is blank, so the end of the day counts"))
        else:
            draft.table.note(undated, tr("the deadline is blank, so the job has none"))
    if draft.layout.has_visits:
        draft.table.note(draft.where(VISITS, _is_blank), on_blank_visits())


def on_blank_visits() -> str:
    return tr("the visits are blank, so the job visits every machine")


def _on_slots_among_times(draft: ListDraft) -> None:
    """Remark on slot numbers, since with a clock 11 may have been meant as 11:00."""
    if not (draft.context.has_clock or draft.context.has_dates):
        return
    for field in codecs.LISTED_FIELDS:
        if field.kind in (kinds.FIRST_SLOT, kinds.LAST_SLOT):
            numbers = draft.where(field, lambda moment: isinstance(moment, int))
            draft.table.note(numbers, tr("{what} is a number, and was read as a slot", what=field.called()))
    numbers = draft.where(AWAY, lambda periods: any(isinstance(each, int) for each in periods or ()))
    draft.table.note(numbers, tr("the times away are numbers, and were read as slots"))


def _on_groups(draft: ListDraft) -> None:
    if draft.layout.has(GROUP) and not draft.layout.is_in_doubt(draft.column_of(GROUP)):
        heading = quoted(draft.heading(GROUP))
        draft.notes.append(tr("jobs with the same {heading} never share a slot", heading=heading))


def _on_needs(draft: ListDraft) -> None:
    """Name the resources, since a "no" in another language is taken for one."""
    if needed := list(dict.fromkeys(name for names in draft.values[JOB_NEEDS] for name in names or ())):
        draft.notes.append(tr("the needs name these resources: {names}", names=all_named(needed)))


def _on_cancellations(draft: ListDraft) -> None:
    """Remark on those who have called off. A note changes no plan, so they still get a place."""
    for heading, texts in draft.infos.items():
        answers = [vocabulary.CANCELLED]
        if vocabulary.ATTENDING.within(heading):
            answers.append(vocabulary.NO)
        off = {text for text in set(texts) if text and any(text in words for words in answers)}
        rows = [row for row, text in zip(draft.rows, texts, strict=True) if text in off]
        remark = tr("taken as a job, though {heading} says that it is off", heading=quoted(heading))
        draft.table.note(rows, remark, with_names=True)
        question = tr(
            "{heading} says that some will not come: {texts}. They are planned all the same. "
            "After the import, remove them or mark them as absent."
        )
        _have_it_confirmed(draft, question, heading, off)


def _on_free_times(draft: ListDraft) -> None:
    """Remark on those who give no free time. Among columns to tick, that may as well mean "never"."""
    columns = draft.layout.columns_of(roles.FREE)
    blank = [row for row, windows in zip(draft.rows, draft.free, strict=True) if windows is None]
    if len(columns) > 1 and blank:
        question = trn(
            "Row {rows} gives no free time, and is read as free at any time.",
            "Rows {rows} give no free time, and are read as free at any time.",
            len(blank),
            rows=listed([str(row.number) for row in blank]),
        )
        advice = tr('For somebody who cannot come at all, write "no" in one of the columns.')
        draft.table.doubts.append(Doubt(question, advice=advice))
    elif columns:
        draft.table.note(blank, tr("no free time is given, so any time counts"), with_names=True)
    never = [row for row, windows in zip(draft.rows, draft.free, strict=True) if windows == ()]
    draft.table.note(never, tr("free on none of the days of the plan"), with_names=True)


def _on_times_in_notes(draft: ListDraft) -> None:
    """Remark on a "Tuesday only" among remarks, and on shifts. A column of times has its own question."""
    for heading, texts in draft.infos.items():
        holds_shifts = vocabulary.SHIFT.within(heading)
        is_asked_about = draft.layout.is_in_doubt(draft.info_columns[heading])
        if is_asked_about or not (holds_shifts or vocabulary.ABOUT_VISITS.within(heading)):
            continue
        notes = islice(filter(None, dict.fromkeys(texts)), _MOST_NOTES_SEARCHED)
        timed = {text for text in notes if holds_shifts or mentions_a_time(text)}
        rows = [row for row, text in zip(draft.rows, texts, strict=True) if text in timed]
        remark = tr(
            "{heading} gives a day or a time, which the plan does not keep to", heading=quoted(heading)
        )
        draft.table.note(rows, remark, with_names=True)
        question = tr(
            "{heading} gives days or times, and the plan will not keep to them: {texts}. "
            "After the import, type them under Arrival, Deadline or Away."
        )
        _have_it_confirmed(draft, question, heading, timed)


def _have_it_confirmed(draft: ListDraft, question: str, heading: str, texts: set[str]) -> None:
    """Make the preview ask about these texts of a note, since a remark under a green count is overlooked."""
    if texts:
        named = listed([quoted(text) for text in sorted(texts)], most=3)
        asked = question.format(heading=quoted(heading), texts=named)
        draft.table.doubts.append(Doubt(asked, kept=Answer(words=tr("Go on")), is_an_offer=True))


def _on_many_rows_with_no_job(draft: ListDraft) -> None:
    """Ask if many rows are left out or replaced, as they are when a wrong column is taken for something."""
    lost = draft.table.left_out + draft.table.replaced
    rows = len(draft.sheet.rows) - draft.layout.first_row
    if lost >= _FEWEST_LOST_ROWS and lost > _MOST_USUALLY_LOST * rows:
        question = tr(
            "Of {rows} rows, {lost} are left out or replaced. Are the names and the visits read rightly?"
        )
        advice = tr("If not, give --column HEADING=name or --column HEADING=visits.")
        draft.table.doubts.append(Doubt(question.format(rows=number(rows), lost=number(lost)), advice=advice))


def _on_early_deadlines(draft: ListDraft, day_begins: int) -> None:
    """Remark on deadlines shortly before the start. The instance itself remarks on those long before."""

    def is_early(due: object) -> bool:
        seconds = parse_time(due) if isinstance(due, str) else None
        return seconds is not None and day_begins - LONG_BEFORE <= seconds < day_begins

    early = draft.where(DEADLINE, is_early)
    draft.table.note(early, tr("the deadline is before the start; a time on the next day is written 01:00+1"))


def _on_infos(draft: ListDraft) -> None:
    layout = draft.layout
    # A column in doubt has a question of its own.
    keys = [
        key
        for key, at in draft.info_columns.items()
        if layout.meanings[at] == roles.INFO and not layout.is_in_doubt(at)
    ]
    if keys:
        draft.notes.append(
            trn(
                "kept as info, with no effect on the plan: {n} column, {headings}",
                "kept as info, with no effect on the plan: {n} columns, {headings}",
                len(keys),
                headings=listed([quoted(key) for key in keys], most=30),
            )
        )
