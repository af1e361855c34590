"""Writes the workbook fixtures with openpyxl, XlsxWriter, xlwt and pandas. All data are synthetic."""

import datetime
import zipfile

import openpyxl
import pandas
import xlsxwriter
import xlwt


def fill(sheet, rows, top=0, left=0):
    for r, row in enumerate(rows):
        sheet.write_row(top + r, left, row)


with xlsxwriter.Workbook("xlsxwriter.xlsx") as book:

    def sheet(name, rows, top=0, left=0):
        own = book.add_worksheet(name)
        fill(own, rows, top, left)
        return own

    def shown(code):
        return book.add_format({"num_format": code})

    plain = [["g", "v"], ["a", 1], ["a", 2], ["b", 3], ["b", 4]]
    own = sheet("merged groups", plain)
    own.merge_range("A2:A3", "a")
    own.merge_range("A4:A5", "b")
    own = sheet("merged value", plain)
    own.merge_range("B2:B3", 1)
    own = sheet("two rows", [["", "", ""], ["", "v", "w"], ["a", 1, 0], ["b", 2, 0]])
    own.merge_range("A1:A2", "g")
    own.merge_range("B1:C1", "Lead")
    sheet("limit", [["g", "v"], ["a", 5], ["a", 5], ["b", 7], ["b", 0]])
    book.get_worksheet_by_name("limit").write("B2", 5, shown('"<"0.0'))
    book.get_worksheet_by_name("limit").write("B4", 7, shown('0.0\\ "mg";[Red]-0.0'))
    book.get_worksheet_by_name("limit").write("B5", 0.5, shown('[<1]"<5";General'))
    for name, code in [("asian", 56), ("custom", 'm"月"d"日"'), ("era", "[$-411]ggge")]:
        sheet(name, plain).write("B3", 46151, shown(code))
    sheet("scientific", plain).write("B3", 2, shown("0.00E+00"))
    sheet("uncalculated", plain).write_formula("B3", "=B2+1")
    sheet("calculated", plain).write_formula("B3", "=B2+1", None, 2)
    sheet("broken", plain).write_formula("A3", "=A99", None, "#REF!")
    sheet("hidden", plain).set_row(2, None, None, {"hidden": True})
    sheet("escapes", [["g", "v"], ["a\r\nb", 1], ["a\nb", 2], ["_x0041_", 3]])
    own = sheet("times", plain)
    for r, hour in enumerate([8, 8, 14, 14]):
        own.write_datetime(r + 1, 0, datetime.datetime(2026, 3, 1, hour, 30), shown("yyyy-mm-dd hh:mm"))
    sheet("summary", plain + [[], ["Mean", 2.5], ["SD", 1.29]])
    own = sheet(
        "B2", [["area", "<5", "5+", "Total"], ["East", 4, 1, 5], ["West", 2, 3, 5], [], ["Source: the county"]], 1, 1
    )
    own = sheet("likert", [[], ["", "no", "maybe", "yes"], ["Nurses", 10, 20, 30, 60], ["Doctors", 25, 15, 5, 45]])
    own.merge_range("A1:A2", "Role")
    own.merge_range("B1:D1", "Answer")
    own.merge_range("E1:E2", "Total")

book = openpyxl.Workbook(iso_dates=True)
for row in [["g", "v", "w"], [datetime.date(2026, 3, 1), 1, 1], [datetime.date(2026, 3, 2), 2, "=B3"]]:
    book.active.append(row)
book.save("openpyxl.xlsx")

# The same workbook in Strict OOXML's namespaces, and without its styles.
with zipfile.ZipFile("openpyxl.xlsx") as source, zipfile.ZipFile("strict.xlsx", "w", zipfile.ZIP_DEFLATED) as strict:
    for name in source.namelist():
        if "styles" not in name:
            strict.writestr(
                name,
                source.read(name)
                .replace(b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml")
                .replace(b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"),
            )

counts = pandas.DataFrame(
    [[4, 1], [2, 3], [1, 1], [5, 0]],
    columns=pandas.MultiIndex.from_product([["n"], ["<5", "5+"]], names=[None, "band"]),
    index=pandas.MultiIndex.from_product([[2025, 2026], ["East", "West"]], names=["year", "area"]),
)
counts.to_excel("pandas.xlsx")

pandas.DataFrame(
    {
        "sex": pandas.Categorical(["Male"] * 3 + ["Female"] * 4 + [None], ["Male", "Female"]),
        "pain": pandas.Categorical(
            ["none", "mild", "bad", "mild", "bad", "bad", None, "none"], ["none", "mild", "bad"]
        ),
        "single": pandas.Series([0.1, 0.1, 0.3, 0.3, 0.7, 0.7, None, 0.7], dtype="float32"),
    }
).to_stata("../datasets/pandas.dta", byteorder=">", version=117, write_index=False)

book = xlwt.Workbook()
book.add_sheet("old").write(0, 0, "g")
book.save("old.xls")
