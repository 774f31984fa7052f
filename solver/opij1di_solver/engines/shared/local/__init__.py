"""Plans without CP-SAT: place party after party, then lift a few that compete and put them back better.

`draft` is the plan being worked on, `placing` puts one party into it, `costs` says what each party costs,
`rivals` chooses whom to lift, and `local_search` makes the moves. Where those are stuck, there are two
larger ones: `large_neighbourhood`, by CP-SAT, and `ejection_chain`.
"""
