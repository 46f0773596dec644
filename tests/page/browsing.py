"""What a user does in the browser."""

from playwright.sync_api import expect

import cpsat_tt as tt

expect.set_options(timeout=25_000)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def box(locator):
    """Where it is drawn. The page may replace an element just as it is measured, which gives nothing."""
    while (found := locator.bounding_box()) is None:
        expect(locator).to_be_visible()
    return found


def choose_file(page, button, files):
    with page.expect_file_chooser() as chooser:
        click(page, button)
    chooser.value.set_files(files)


def download(page, button, path):
    with page.expect_download() as arriving:
        click(page, button)
    arriving.value.save_as(path)
    return path


def cell(page, column, row):
    return page.get_by_label(f"{column}, row {row}", exact=True)


def enter(page, *texts):
    """Into the cell that has the focus and those to its right, without waiting for any to be saved."""
    for text in texts:
        page.keyboard.insert_text(text)
        page.keyboard.press("Tab")


def paste(field, text):
    field.focus()
    script = """(field, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }"""
    field.evaluate(script, text)


def work(server):
    instance = tt.read(server.folder / "instance.json")
    return instance, tt.read_timetable(server.folder / "timetable.json", instance)


def saved(server, course):
    return [(x.day, x.start, *x.rooms) for x in work(server)[1] if x.course == course]
