"""However a file is mangled, it gives an Instance or an InputError."""

import io
import json
import random
import re
import zipfile

import pytest

from opij1di_solver import Clock, InputError, Instance
from support.instances import SAMPLES

pytestmark = pytest.mark.filterwarnings("ignore::opij1di_solver.InputWarning")

ROUNDS = 100
CLOCK = Clock("09:00", 15, end="17:00")
PIECES = [
    *(bytes([byte]) for byte in b"\0\r\n\t ,;|\"'{}[]:-.09\x98\xff"),
    *(
        text.encode()
        for text in ("sep=", "```", "\ufeff", "\u2028", "²", "٤", "name", "due", "Total", "9" * 50)
    ),
]
WORDS = [
    "", " ", "0", "-1", "1", "7", "0.5", "1e308", "1e999", "nan", "9" * 30, "#N/A", "24:00", "2024-03-01",
    "Job", "Weight", "Slot on ", "Info: ", "Info: Class", "Machine", "Start", "Break", "e", "b", "d", "time",
]  # fmt: skip
VALUES = [
    None,
    True,
    -1,
    0,
    2.5,
    1e308,
    float("nan"),
    10**30,
    "",
    "x",
    "9:00",
    "\ud800",
    [],
    [[]],
    {},
    {"": {}},
]
TEXTS = {
    "csv": 'Monday\n\nname,deadline,weight,room\n"Smith, Ann",9:45,2,B1\nZoë,4,1,\nTotal,,3\n'.encode(),
    "tsv": "sep=\t\nИван\t4,0\n007\t5\n".encode("windows-1251"),
    "utf-16": "job;due\r\nZoë;4\r\n".encode("utf-16"),
    "form": (
        b"Timestamp,Name,Teachers,Free [4-5pm],Tuesday from,Not with\n"
        b'1/4/27 9:10:05 PM,A,"any 1 of P, Q",Thu,17:00,\n'
        b'1/4/27 9:11:05 PM,B,Dr P & Ms Q,"Tue, 4 Mar",,P\n\nThat is all there is to it\n'
    ),
    "contest": b"3 2\n4 5 6\n",
}


def mangled_bytes(draw, content):
    content = bytearray(content)
    for _ in range(draw.randint(1, 3)):
        at, piece = draw.randrange(len(content) + 1), draw.choice(PIECES)
        content[at : at + draw.choice([0, len(piece), len(piece), 8])] = piece
    return bytes(content)


def mangled_zip(draw, content):
    """Mangle the table in a form's download, or else the archive around it."""
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("Form.csv"), mangled_bytes(draw, content))
    return mangled_bytes(draw, result.getvalue()) if draw.random() < 0.5 else result.getvalue()


def mangled_json(draw, content):
    def places(node):
        for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
            yield node, key
            yield from places(node[key])

    tree = json.loads(content)
    node, key = draw.choice(list(places(tree)))
    node[key] = draw.choice(VALUES)
    return json.dumps(tree).encode()


def mangled_cells(draw, content):
    """Change values inside the archive, since a changed byte of the archive only fails its checksum."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            if re.search(r"sheet[34]|sharedStrings|content\.xml", name):
                part = re.sub(
                    rb'(?<=>)[^<\n]+(?=</)|(?:(?<= t=")|(?<=value=")|(?<=value-type="))[^"]+',
                    lambda found: draw.choice(WORDS).encode() if draw.random() < 0.02 else found[0],
                    part,
                )
            target.writestr(name, part)
    return result.getvalue()


@pytest.mark.parametrize(
    ("sample", "mangled"),
    [
        *((name, mangled_bytes) for name in TEXTS),
        ("csv", mangled_zip),
        ("version-1.json", mangled_bytes),
        ("version-1.json", mangled_json),
        ("version-1.xlsx", mangled_bytes),
        ("version-1.xlsx", mangled_cells),
        ("sample-list.xls", mangled_bytes),
        ("sample-list.ods", mangled_bytes),
        ("sample-list.ods", mangled_cells),
    ],
)
def test_a_mangled_file_is_read_or_refused(read, sample, mangled):
    content = TEXTS.get(sample) or (SAMPLES / sample).read_bytes()
    outcomes = set()
    options = {"machines": None, "days": ["2027-03-02", "2027-03-04"]} if sample == "form" else {}
    for seed in range(ROUNDS):
        try:
            outcomes.add(type(read(mangled(random.Random(seed), content), sample, clock=CLOCK, **options)))
        except InputError:
            outcomes.add(InputError)
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    assert outcomes <= {Instance, InputError}
    assert InputError in outcomes
    assert Instance in outcomes or (zipfile.is_zipfile(io.BytesIO(content)) and mangled is mangled_bytes)
