"""Makes workbooks for the tests with openpyxl, or prints one's cells as JSON."""
import datetime
import json
import sys
from pathlib import Path

from openpyxl import Workbook, load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

HEADER = ["Plot", "DBH", "Crown ratio"]


def book(*rows, title="Trees"):
    workbook = Workbook()
    workbook.active.title = title
    for row in rows:
        workbook.active.append(row)
    return workbook, workbook.active


def make(folder):
    workbook, sheet = book(["Cruise, 2024"], [], [None, *HEADER], [None, 7, 0.1 + 0.2, 0.45], [None, None, "6,5", "#N/A"])
    sheet.append([None, CellRichText("R&", TextBlock(InlineFont(b=True), "D")), 12, "NA", "a note"])
    sheet.append([None, "Total", "=SUM(C4:C6)"])
    sheet["B4"].number_format = "000"
    sheet["C4"].number_format = '0.0 "inches dbh"'
    sheet["D4"].number_format = "0%"
    sheet.merge_cells("B4:B5")
    sheet.row_dimensions[5].hidden = True
    workbook.create_sheet("Read me", 0).append(["Measured in May"])
    workbook.create_sheet("Empty")
    workbook.save(folder / "untidy.xlsx")

    workbook, _ = book(HEADER, ["A", 1], title="2023")
    later = workbook.create_sheet("Second visit")
    later.append(HEADER)
    later.append(["A", 2])
    workbook.save(folder / "two.xlsx")

    for name, row in {
        "date": ["A", datetime.date(2024, 5, 4)],
        "dated-name": [datetime.date(2024, 1, 2), 5],
        "error": ["A", "#DIV/0!"],
        "formula": ["A", "=2*3"],
    }.items():
        book(HEADER, row)[0].save(folder / f"{name}.xlsx")


if sys.argv[1] == "make":
    make(Path(sys.argv[2]))
else:
    rows = load_workbook(sys.argv[2]).active.iter_rows()
    print(json.dumps([[[cell.value, cell.data_type, cell.number_format] for cell in row] for row in rows]))
