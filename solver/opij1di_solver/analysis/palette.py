"""The colours of jobs, in the window and in every export.

They take dark text, differ in lightness as well as hue, and leave red to mean trouble. Most are
from Paul Tol's colour-blind-safe "light" scheme. The name on a block is what identifies it.
"""

JOB_COLOURS = (
    "#77AADD",
    "#EEDD88",
    "#44BB99",
    "#C9B3E6",
    "#99DDFF",
    "#BBCC33",
    "#E8B36B",
    "#CDB89B",
    "#9A93D6",
    "#B5E8CF",
)
TEXT_ON_JOB = "#14181F"
