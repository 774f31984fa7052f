import random
from pathlib import Path

from opij1di_solver import Instance, Job

SAMPLES = Path(__file__).parents[1] / "samples"


def instance(m, deadlines, weights=None, **options):
    """Jobs named A, B, C, … and, past Z, J27, J28, …"""
    names = [chr(ord("A") + row) if row < 26 else f"J{row + 1}" for row in range(len(deadlines))]
    columns = zip(names, deadlines, weights or [1] * len(names), strict=True)
    return Instance(m, [Job(name, deadline, weight=weight) for name, deadline, weight in columns], **options)


def random_case(seed, most_jobs, most_machines, tightness=1.0):
    """m and deadlines, of which a good share fit and a good share do not."""
    draw = random.Random(seed)
    m, n = draw.randint(1, most_machines), draw.randint(1, most_jobs)
    least = m - 1 if draw.random() < 0.15 else m
    return m, [draw.randint(least, m + int(n * tightness)) for _ in range(n)]


def pairs(loaded):
    return [(job.name, job.deadline) for job in loaded.jobs]
