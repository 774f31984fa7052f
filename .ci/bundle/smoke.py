"""Use the downloads in dist/ as a person would, with no Python on the path: python .ci/bundle smoke"""

import json
import os
import re
import shutil
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryFile

import places
import pypdf
import pytest
import xlsxwriter
from places import NAME, SYSTEM

PATIENCE_SECONDS = 300
NOT_ALL_FIT = 1
PEOPLE = ["Образец Анна", "Образец Борис", "Образец Вера", "Образец Глеб"]
READING = ["--machines", "Кровь,ЭКГ,Рентген", "--start", "08:30", "--slot-minutes", "10"]
WINDOWS_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Opij1di"

only_on_windows = pytest.mark.skipif(SYSTEM != "windows", reason="only Windows has an installer")


class Bundle:
    def __init__(self, folder):
        self.folder = folder
        programs = folder / "Contents" / "MacOS" if SYSTEM == "macos" else folder
        suffix = ".exe" if SYSTEM == "windows" else ""
        self.command = programs / f"opij1di{suffix}"
        self.window = self.command if SYSTEM == "linux" else programs / f"opij1di-gui{suffix}"

    def run(self, *arguments, program=None, status=0, **variables):
        """What it prints. It must end with this `status`."""
        leads_to_python = ("PYTHON", "VIRTUAL_ENV", "CONDA", "WINEPATH", "LD_LIBRARY_PATH")
        bare = {name: value for name, value in os.environ.items() if not name.startswith(leads_to_python)}
        bare.update(PATH="", LANGUAGE="en", **variables)
        # Files, not pipes: under Wine the desktop's process inherits them, and would keep a pipe open.
        with TemporaryFile() as printed, TemporaryFile() as complaints:
            done = subprocess.run(
                [program or self.command, *arguments],
                env=bare,
                stdin=subprocess.DEVNULL,
                stdout=printed,
                stderr=complaints,
                timeout=PATIENCE_SECONDS,
            )
            printed.seek(0)
            complaints.seek(0)
            assert done.returncode == status, complaints.read().decode(errors="replace")
            return printed.read().decode()

    def look_in_the_window(self, file, *options):
        """What self_check.py sees once the file is planned."""
        self.run("--self-check", file, file.parent, *options, program=self.window)
        log = file.with_name("errors.log")
        assert not log.exists(), log.read_text(encoding="utf-8")
        seen = json.loads(file.with_name("report.json").read_text(encoding="utf-8"))
        assert "error" not in seen, seen["error"]
        return seen


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle") / "Мои программы"
    if SYSTEM == "macos":
        subprocess.run(["ditto", "-x", "-k", places.archive(), folder], check=True)
    else:
        shutil.unpack_archive(places.archive(), folder)
    yield Bundle(folder / places.application(SYSTEM).name)
    shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture
def workbook(tmp_path):
    """Arrivals make it a real day, which the window leaves to its child process."""
    path = tmp_path / "список на пятницу.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Name", "Arrival", "Deadline"])
        for row, name in enumerate(PEOPLE, 1):
            sheet.write_row(row, 0, [name, f"09:{row}0", "11:00"])
    return path


@pytest.fixture
def weighted(tmp_path):
    """Only CP-SAT can say which of these is to be late."""
    jobs = [{"name": f"Job {weight}", "deadline": 2, "weight": weight} for weight in (1, 2, 3)]
    path = tmp_path / "weighted.json"
    path.write_text(json.dumps({"machines": 2, "jobs": jobs}))
    return path


def test_the_command_reads_a_workbook(bundle, workbook):
    assert bundle.run("--version").strip() == f"{NAME} {places.version()}"
    result = json.loads(bundle.run("solve", workbook, *READING, "--json"))
    assert (result["status"], [job["name"] for job in result["jobs"]]) == ("feasible", PEOPLE)


def test_the_window_opens_a_workbook_and_searches_in_its_child(bundle, workbook, tmp_path):
    seen = bundle.look_in_the_window(workbook, *READING, "--language", "ru")
    assert (seen["is_shown"], seen["has_icon"]) == (True, True)
    assert (seen["jobs"], seen["status"]) == (PEOPLE, "feasible")
    assert seen["children"] >= 1
    assert seen["qt_says_cancel"] == "Отмена"
    assert "opij1di_solver.engines.plain.colouring" in seen["modules"]
    assert seen["manual_text"].startswith("Handouts")  # The last tab is Hand out.
    assert min(seen["manual_pictures"].values()) > 0


def test_the_child_loads_cp_sat(bundle, weighted):
    seen = bundle.look_in_the_window(weighted)
    assert (seen["status"], seen["children"] >= 1) == ("infeasible", True)
    assert "Job 1" in seen["headline"]


def test_handouts_in_russian(bundle, workbook, tmp_path):
    """Russian letters that are not the list's own can come only from the translation."""
    pdf = tmp_path / "памятки.pdf"
    bundle.run("solve", workbook, *READING, "--language", "ru", "-o", pdf)
    words = set(re.findall(r"\w+", " ".join(page.extract_text() for page in pypdf.PdfReader(pdf).pages)))
    given = set(re.findall(r"\w+", " ".join([*PEOPLE, *READING, workbook.stem])))
    assert {"Анна", "Рентген"} <= words
    assert [word for word in words - given if re.fullmatch("[А-Яа-я]{4,}", word)], "nothing is translated"


@pytest.mark.parametrize("suffix", ["json", "xlsx", "csv", "png", "svg"])
def test_the_other_outputs(bundle, workbook, tmp_path, suffix):
    bundle.run("solve", workbook, *READING, "-o", path := tmp_path / f"план.{suffix}")
    assert path.stat().st_size > 100


def test_a_calendar(bundle, tmp_path):
    lab = next(bundle.folder.rglob("examples/test-lab.json"))
    bundle.run("solve", lab, "-o", path := tmp_path / "lab.ics")
    assert b"BEGIN:VEVENT" in path.read_bytes()


def test_the_libraries_that_load_late(bundle, weighted, tmp_path):
    """Pillow makes the animation, scipy colours a large plan, and CP-SAT weighs late jobs."""
    examples = next(bundle.folder.rglob("opij1di_resources/examples"))
    bundle.run("trace", examples / "left-shift.json", "-o", gif := tmp_path / "steps.gif")
    assert gif.read_bytes().startswith(b"GIF89a")
    bundle.run("generate", "--jobs", "300", "--machines", "10", "-o", large := tmp_path / "large.json")
    assert json.loads(bundle.run("solve", large, "--json"))["status"] == "feasible"
    result = json.loads(bundle.run("solve", weighted, "--json", status=NOT_ALL_FIT))
    assert (result["measures"]["weighted_late_jobs"], result["optimal"]) == (1, True)


def test_old_encodings_and_any_locales_dates(bundle, tmp_path):
    rows = "".join(f"{name};{row + 5}\n" for row, name in enumerate(PEOPLE))
    (path := tmp_path / "list.csv").write_bytes(f"name;deadline\n{rows}".encode("cp1251"))
    assert PEOPLE[0] in bundle.run("solve", path, "--machines", "2")
    lab = next(bundle.folder.rglob("examples/test-lab.json"))
    assert "ma 22.3" in bundle.run("solve", lab, LC_ALL="", LC_TIME="fi_FI.UTF-8")


def test_the_licences(bundle):
    folder = next(bundle.folder.rglob("licences/README.txt")).parent
    parts = {path.name.lower() for path in folder.iterdir()}
    assert {"opij1di", "python", "numpy", "scipy", "ortools", "pillow", "babel", "pyinstaller"} <= parts
    assert "LESSER GENERAL PUBLIC" in (folder / "PySide6_Essentials" / "lgpl-3.0.txt").read_text("utf-8")


@pytest.mark.skipif(SYSTEM != "linux", reason="only Linux has a desktop entry")
def test_the_menu_entry_comes_and_goes(bundle, tmp_path):
    environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path)}
    subprocess.run([bundle.folder / "add-to-menu.sh"], env=environment, check=True)
    entry = (tmp_path / ".local/share/applications/opij1di.desktop").read_text(encoding="utf-8")
    assert f'Exec="{bundle.command}" %f\n' in entry
    assert NAME in bundle.run("--version", program=tmp_path / ".local/bin/opij1di")
    subprocess.run([bundle.folder / "add-to-menu.sh", "--remove"], env=environment, check=True)
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == []


def installed_version():
    import winreg

    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, WINDOWS_KEY) as key:
            return winreg.QueryValueEx(key, "DisplayVersion")[0]
    except FileNotFoundError:
        return None


@only_on_windows
def test_installing_twice_and_uninstalling(workbook):
    if installed_version():
        pytest.skip("Opij1di is installed for this user, and would be removed")
    folder = Path(os.environ["LOCALAPPDATA"], "Programs", NAME)
    shortcut = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs", f"{NAME}.lnk")
    subprocess.run([places.installer(), "/S"], check=True)
    assert (installed_version(), shortcut.exists()) == (places.version(), True)

    (outdated := folder / "_internal" / "of an earlier version.dll").touch()
    (own := folder / "my plan.json").touch()
    subprocess.run([places.installer(), "/S"], check=True)
    assert not outdated.exists()
    assert PEOPLE[0] in Bundle(folder).run("solve", workbook, *READING)

    # The uninstaller hands over to a copy of itself and ends at once. The registry's entry goes last.
    subprocess.run([folder / "uninstall.exe", "/S"], check=True)
    give_up_at = time.monotonic() + PATIENCE_SECONDS
    while installed_version() and time.monotonic() < give_up_at:
        time.sleep(0.5)
    assert (installed_version(), shortcut.exists(), list(folder.iterdir())) == (None, False, [own])
    shutil.rmtree(folder)
