"""What the preview lets a column be: a role of the reader's, or visits that are given value by value."""

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.text.language import tr

PACKAGES = "packages"


def role_labels() -> dict[str, str]:
    labels = {}
    for role in roles.ROLES:
        labels[role] = roles.label(role)
        if role == roles.VISITS:
            labels[PACKAGES] = tr("packages of visits…")
    return labels


def role_of(layout: ListLayout, column: int) -> str:
    return PACKAGES if column in layout.packages else layout.meanings.get(column, roles.INFO)


def with_answers(guess: ListLayout, before: ListLayout) -> ListLayout:
    """Return a new guess at the same columns, with what the user had said about them."""
    for column in sorted(before.overridden & guess.meanings.keys()):
        if column in before.packages:
            guess = guess.with_packages(column, before.packages[column])
        else:
            guess = guess.with_role(column, before.meanings[column])
    return guess
