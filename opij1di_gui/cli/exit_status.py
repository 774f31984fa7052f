"""What the command's exit status means."""

from opij1di_solver.text.language import tr

DONE = 0
NOT_MET = 1
BAD_INPUT = 2
OUT_OF_TIME = 3
FAILED = 4

# What a shell reports for a program that SIGINT or SIGPIPE has ended.
INTERRUPTED = 130
PIPE_CLOSED = 141

OF_VERDICT = {"feasible": DONE, "infeasible": NOT_MET, "unknown": OUT_OF_TIME}


def explained() -> str:
    """Return the meaning of each status, for the foot of `--help`."""
    return tr(
        "exit status: 0 every deadline can be met, 1 not so, 2 bad input, 3 the time ran out, "
        "4 the program failed"
    )
