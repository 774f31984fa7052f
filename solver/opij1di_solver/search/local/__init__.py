"""Plans without CP-SAT: place party after party, then lift a few that compete and put them back better.

`draft` is the plan being worked on, `placing` puts one party into it, `costs` says what each party costs,
`rivals` chooses whom to lift, and `improving` makes the moves. `mending` is a larger move, by CP-SAT.
"""
