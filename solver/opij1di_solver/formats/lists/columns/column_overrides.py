"""Columns whose roles are given by heading, as `--column` gives them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.columns.finding import find_table, headings_by_row, layout_from
from opij1di_solver.formats.lists.headings import heading_key
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.reading import Doubt
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Sheet, column_letter
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, nearest_hint, quoted

_SAFE_IN_QUOTES = re.compile(r'(?!-)[^"“”„$`!%\\]{1,60}')


def overridden_layout(
    sheet: Sheet, machines: Sequence[str] | None, columns: Mapping[str, Role]
) -> ListLayout:
    """Give these columns their roles, and guess the rest. One with no heading of its own goes by letter."""
    first_row, has_header = _find_table(sheet, machines, columns)
    bare = ListLayout(first_row, has_header, {})
    overrides: dict[int, Role] = {}
    for heading, role in columns.items():
        overrides |= dict.fromkeys(_columns_called(heading, sheet, bare), role)
    for role in overrides.values():
        rivals = [column_letter(at) for at in sorted(overrides) if overrides[at] in roles.rivals(role)]
        if len(rivals) > 1:
            message = tr("only one of the columns {letters} can have the role {role}")
            raise InputError(message.format(letters=listed(rivals), role=role))
    return layout_from(sheet, first_row, has_header, machines, overrides)


def questions(sheet: Sheet, layout: ListLayout, doubts: Iterable[Doubt]) -> list[str]:
    """Return each doubt, with the options that would answer it."""
    found = []
    for doubt in doubts:
        if doubt.is_an_offer:
            continue
        if doubt.advice or doubt.other is None:
            found.append(f"{doubt.question} {doubt.advice}".strip())
        else:
            # Once one column of visits is given, no other is guessed.
            others = layout.columns_of(roles.VISITS) if roles.VISITS in doubt.other.roles.values() else []
            options = column_options(
                sheet, layout, dict.fromkeys(others, roles.VISITS) | dict(doubt.other.roles)
            )
            found.append(tr("{question} If so, give {options}", question=doubt.question, options=options))
    return found


def column_options(sheet: Sheet, layout: ListLayout, given: Mapping[int, Role]) -> str:
    """Return the options that give columns these roles, ready to be pasted into any shell."""
    headings = {at: " ".join(shown(cell).split()) for at, cell in layout.headings(sheet).items()}
    counts = Counter(map(heading_key, headings.values()))

    def called(column: int) -> str:
        heading = headings.get(column, "")
        is_usable = _SAFE_IN_QUOTES.fullmatch(heading) and counts[heading_key(heading)] == 1
        return heading if is_usable else column_letter(column)

    return " ".join(f'--column "{called(column)}={role}"' for column, role in given.items())


def _find_table(
    sheet: Sheet, machines: Sequence[str] | None, columns: Mapping[str, Role]
) -> tuple[int, bool]:
    """Find the table, with the given headings to show its header. A lone letter may as well be a job."""
    first_row, has_header = find_table(sheet, machines)
    counts = headings_by_row(sheet, [heading for heading in columns if len(heading.strip()) > 1])
    most = max(counts, default=0)
    if most == 0 or (has_header and counts[first_row - 1] == most):
        return first_row, has_header
    return counts.index(most) + 1, True


def _columns_called(heading: str, sheet: Sheet, layout: ListLayout) -> list[int]:
    key = heading_key(heading)
    present = sorted(sheet.columns)
    found = [at for at in present if heading_key(layout.heading(sheet, at)) == key]
    found = found or [at for at in present if column_letter(at).lower() == key]
    if found:
        return found
    known = list(map(shown, layout.headings(sheet).values())) or list(map(column_letter, present))
    hint = nearest_hint(heading, known)
    raise InputError(tr("there is no column {heading}; {hint}", heading=quoted(heading), hint=hint))
