import io

import pytest
import xlsxwriter

from opij1di_solver import load


@pytest.fixture
def read(tmp_path):
    """Load text or bytes as a file of that name. A job list gets three machines."""

    def read(content, name="list.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path, **({} if name.startswith("plan.") else {"machines": 3}) | options)

    return read


@pytest.fixture
def xlsx():
    """A workbook's bytes, from rows by sheet name. A cell is a value, or a value and its number format."""

    def xlsx(**sheets):
        content = io.BytesIO()
        with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for line, row in enumerate(rows):
                    for column, cell in enumerate(row):
                        value, style = cell if isinstance(cell, tuple) else (cell, "General")
                        sheet.write(line, column, value, book.add_format({"num_format": style}))
        return content.getvalue()

    return xlsx
