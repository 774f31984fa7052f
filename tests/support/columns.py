"""The positions of the job table's columns that the window itself never asks for."""

from opij1di_gui.planner.ui.jobs import job_columns
from opij1di_gui.planner.ui.jobs.job_columns import COLUMNS

WHEN = COLUMNS.index(job_columns.WHEN)
WAVE = COLUMNS.index(job_columns.WAVE)
FIRST_STATION = COLUMNS.index(job_columns.FIRST_STATION)
ARRIVAL = COLUMNS.index(job_columns.ARRIVAL)
AWAY = COLUMNS.index(job_columns.AWAY)
GROUP = COLUMNS.index(job_columns.GROUP)
EMAIL = COLUMNS.index(job_columns.EMAIL)
FIRST_INFO = len(COLUMNS)
