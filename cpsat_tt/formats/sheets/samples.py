"""The smallest sound workbooks, by which a library's failure is told from a damaged file."""

import io
import zipfile

_ODS = {
    "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
    "META-INF/manifest.xml": "<manifest:manifest/>",
    "content.xml": '<office:document-content><table:table table:name="Sheet"><table:table-row>'
    '<table:table-cell office:value-type="float" office:value="1"/>'
    "</table:table-row></table:table></office:document-content>",
}


def xlsx() -> bytes:
    """With text, a formula and merged cells, each of which is read in its own way."""
    from openpyxl import Workbook

    book = Workbook()
    sheet = book.create_sheet()
    sheet.append(["text", "=1"])
    sheet.merge_cells("A1:A2")
    book.save(output := io.BytesIO())
    return output.getvalue()


def ods() -> bytes:
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        for name, text in _ODS.items():
            archive.writestr(name, text)
    return output.getvalue()
