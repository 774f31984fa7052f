"""What a program can rely on, read off the running product as plain data.

At a release, `python tests/released/surface.py` adds the record that later releases are held against.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
from pathlib import Path
from unittest import mock

import opij1di_solver as solver
from opij1di_gui.cli import main
from opij1di_resources import FOLDER

HERE = Path(__file__).parent
COMMANDS = ("", "solve", "check", "trace", "verify", "generate", "lesson", "homework", "mark")


def parameters(function):
    return [
        {
            "name": each.name,
            "keyword_only": each.kind is each.KEYWORD_ONLY,
            "default": None if each.default is each.empty else repr(each.default),
        }
        for each in inspect.signature(function).parameters.values()
    ]


def members(kind):
    """The public attributes that a class has, or that its instances get."""
    fields = [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return sorted({name for name in (*fields, *dir(kind)) if not name.startswith("_")})


def api():
    described = {}
    for name in solver.__all__:
        thing = getattr(solver, name)
        if inspect.isclass(thing) and issubclass(thing, BaseException):
            described[name] = {"bases": [each.__name__ for each in thing.__mro__[1:]]}
        elif inspect.isclass(thing):
            described[name] = {"parameters": parameters(thing), "members": members(thing)}
        else:
            described[name] = {"parameters": parameters(thing)}
    return described


def flags(command):
    """Each flag of a command: how many values it takes, which ones, and whether it must be given."""
    parsers = []

    def note(parser, *_):
        parsers.append(parser)
        raise SystemExit

    with mock.patch.object(argparse.ArgumentParser, "parse_args", note), contextlib.suppress(SystemExit):
        main([command] if command else [])
    return {
        flag: {
            "values": action.nargs,
            "repeats": isinstance(action, argparse._AppendAction),
            "required": action.required,
            "choices": action.choices and list(action.choices),
        }
        for action in parsers[0]._actions
        for flag in action.option_strings or [action.metavar]
    }


def answer(text):
    """What `solve` says about an instance file, and how `save` writes it again."""
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()) as printed:
        path = Path(folder, "instance.json")
        path.write_text(text, encoding="utf-8")
        status = main(["solve", str(path), "--json", "--time-limit", "120"])
        solver.save(path, solver.load(path))
        saved = path.read_text(encoding="utf-8")
    result = json.loads(printed.getvalue())
    for conflict in result["conflicts"]:
        del conflict["message"]  # The wording is no promise.
    return {"exit_status": status, "saved": saved, "result": result}


def record():
    texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob("examples/*.json"))}
    return {
        "api": api(),
        "commands": {command: flags(command) for command in COMMANDS},
        "examples": {name: {"text": text, **answer(text)} for name, text in texts.items()},
    }


if __name__ == "__main__":
    with (HERE / f"{solver.__version__}.json").open("x", encoding="utf-8") as file:
        json.dump(record(), file, ensure_ascii=False, separators=(",", ":"))
        file.write("\n")
