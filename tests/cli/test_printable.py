"""The terminal, the chart, the pages and the letters all keep out the same control characters."""

import pytest

from opij1di_solver.text.printable import one_line, printable, single_spaced


@pytest.mark.parametrize("control", ["\t", "\x1b", "\x7f", "\x9b", "\u2028", "\uffff"])
def test_a_control_character_becomes_a_space_and_only_printable_keeps_lines(control):
    text = f"Ann{control}Lee\r\nForm 2"
    assert printable(text) == "Ann Lee\nForm 2"
    assert one_line(text) == "Ann Lee  Form 2"
    assert single_spaced(text) == "Ann Lee Form 2"
