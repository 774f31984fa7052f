"""One file for each rule: how it is given, how it is compiled, and how a schedule is checked against it.

Start at `rule.py`. A rule joins the table by being declared as a field of `Job`, `Machine` or `Instance`.
That is all if `kinds.py` has its kind of value and `compiled/form.py` can say what it asks. Otherwise, see
"To add …" in docs/architecture.md.
"""
