"""A release's files open whole in every later one. The samples are frozen: never write them again."""

import json
from dataclasses import fields
from pathlib import Path

import pytest

from opij1di_solver import Calendar, Clock, Instance, Job, Machine, Resource, Room, Settings, load
from opij1di_solver.formats import render
from opij1di_solver.model.list_source import ListSource
from opij1di_solver.model.records.exercise import Exercise
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.model.records.issue import Cancellation, Issue, IssuedVisit, RemovedJob
from opij1di_solver.model.records.told import SentEvent, Told

SAMPLES = sorted((Path(__file__).parents[1] / "samples").glob("version-[23]*.json"))
SAVED = (Instance, Job, Machine, Room, Resource, Clock, Calendar, Settings)
RECORDS = (Issue, RemovedJob, Cancellation, IssuedVisit, Handouts, Exercise, ListSource, Told, SentEvent)


def keys_in(content):
    if isinstance(content, dict):
        return set(content) | keys_in(list(content.values()))
    return set().union(*map(keys_in, content)) if isinstance(content, list) else set()


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_nothing_is_lost_from_a_sample_or_from_its_workbook(path):
    instance = load(path)
    assert json.loads(render(".json", instance)) == json.loads(path.read_bytes())
    assert load(path.with_suffix(".xlsx")) == instance


def test_the_samples_use_every_field():
    used = keys_in([json.loads(path.read_bytes()) for path in SAMPLES])
    known = {field.name for kind in SAVED + RECORDS for field in fields(kind) if field.init}
    assert known - used == {"ids"}  # The file has each with its job, as "id".
