"""A name is the same name, however it was typed or stored. The names are synthetic."""

import zipfile
from datetime import date
from unicodedata import normalize

import icalendar
import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.names import weekday_of
from tests.formats.sheets import CASES, DEPARTMENT, course, typed, week
from tests.samples import errors_of


def staff(instance):
    return [channel.teachers for each in instance.courses for channel in each.channels]


def test_a_surname_with_its_initial_is_one_teacher():
    assert staff(tt.read(CASES / "surname-comma")) == [("Alpha, M.",), ("Beta, M.",)]


@pytest.mark.parametrize(
    ("cell", "teachers"),
    [
        ("Alpha,M.", ["Alpha, M."]),
        ("Alpha, J.-P., Beta, É.", ["Alpha, J.-P.", "Beta, É."]),
        ("Alpha, M. and Beta, K.", ["Alpha, M.", "Beta, K."]),
        ("M. Alpha, K. Beta", ["M. Alpha", "K. Beta"]),
        ("A, B", ["A", "B"]),
        *((nobody, []) for nobody in ("TBA", "t.b.d.", "N.N.", "?", "to be announced", "da definire", "(vacant)")),
        ("t, TBA", ["t"]),
        ('t, "TBA", "M."', ["t", "TBA", "M."]),
        ("t4_x000D_", ["t4"]),
    ],
)
def test_a_cell_of_teachers(tmp_path, cell, teachers):
    assert staff(tt.read(typed(tmp_path, courses=course(Teachers=cell)))) == [tuple(teachers)]


@pytest.mark.parametrize(
    "cell", ["Alpha, Maria", "Alpha, M", "van der Beta, Jan", "De Gamma, Anna Maria", "Alpha / Beta"]
)
def test_what_could_be_one_teacher_or_two_gets_a_warning(tmp_path, cell):
    with pytest.warns(tt.InputWarning, match=f"courses.csv!D2: {cell} is read as"):
        tt.read(typed(tmp_path, courses=course(Teachers=cell)))


@pytest.mark.parametrize(
    ("cell", "teachers"),
    [
        ("TBA", ["TBA"]),
        ("Alpha, M.", ["Alpha", "M."]),
        ("jurgen  BETA", ["Jürgen Beta"]),
        ("Beta, Jürgen", ["Jürgen Beta"]),
        ("Alpha / Jürgen Beta", ["Alpha", "Jürgen Beta"]),
    ],
)
def test_the_sheet_teachers_settles_who_is_meant(tmp_path, cell, teachers):
    folder = typed(tmp_path, courses=course(Teachers=cell), teachers="Teacher|\nTBA\nAlpha\nM.\nJürgen Beta")
    assert staff(tt.read(folder)) == [tuple(teachers)]


def test_names_that_would_be_misread_are_written_in_quotes(tmp_path):
    names = ["Alpha", "M.", "Beta", "TBA", "Gamma & Delta", "#N/D", "t_x000D_"]
    instance = tt.read(typed(tmp_path, courses=course()))
    instance = evolve(instance, courses=[evolve(instance.courses[0], channels=[tt.Channel(30, names)])])
    tt.write(instance, tmp_path / "data.xlsx")
    assert tt.read(tmp_path / "data.xlsx") == instance


@pytest.mark.parametrize("other", ["anna calò", "Anna Calo", "Anna  Calò", "Anna\u200b Calò", "Calò Anna"])
def test_two_spellings_of_a_teacher_get_a_warning_in_sheets_and_in_json(tmp_path, other):
    folder = typed(tmp_path, courses=course(Students="1; 1", Teachers=f"Anna Calò; {other}"))
    with pytest.warns(tt.InputWarning, match="courses.csv!D2: .* and 'Anna Calò' are read as two teachers"):
        tt.write(tt.read(folder), tmp_path / "data.json")
    with pytest.warns(tt.InputWarning, match=r"courses\[0\].channels\[1\].teachers: .* are read as two teachers"):
        tt.read(tmp_path / "data.json")


def test_composed_and_decomposed_accents_spell_one_name():
    instance = tt.read(CASES / "decomposed-accents.json")
    assert staff(instance) == [("Ferr\xe0",)] * 2
    assert tt.solve(instance, workers=1).status == "infeasible"


def test_they_do_in_the_library_too():
    courses = [tt.Course(form, 1, 1, 1, [tt.Channel(1, [normalize(form, "Ferrà")])]) for form in ("NFC", "NFD")]
    instance = tt.Instance("", tt.Calendar(["Mon"], ["08:00"]), [tt.Room("\xe0", 1), tt.Room("B", 1)], courses, [])
    lessons = [tt.Lesson("NFC", "Mon", "08:00", 1, ["a\u0300"]), tt.Lesson("NFD", "Mon", "08:00", 1, ["B"])]
    [violation] = tt.check(instance, tt.Timetable(lessons)).violations
    assert "Ferr\xe0" in violation.message


def test_excels_escape_of_a_carriage_return_is_no_part_of_a_name():
    teachers = staff(tt.read(CASES / "carriage-return.xlsx"))
    assert teachers[0] == teachers[3] == ("t4",)


def test_an_error_cell_is_refused_by_its_type():
    assert errors_of(tt.read, CASES / "error-cell.xlsx").keys() == {"Courses!F3", "Courses!F4"}


@pytest.mark.parametrize("error", ["#N/D", "#NV", "#CALC!", "#¡VALOR!", "#ЗНАЧ!", "#NOME?", "Err:502", "t, #N/A"])
def test_in_csv_an_error_is_refused_in_any_language(tmp_path, error):
    assert "holds the error" in errors_of(tt.read, typed(tmp_path, courses=course(Teachers=error)))["courses.csv!D2"]


def test_strict_open_xml_is_read(tmp_path):
    plain = CASES.parent / "saved" / "1" / "instance.xlsx"
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(tmp_path / "strict.xlsx", "w") as new:
        for name in old.namelist():
            part = old.read(name)
            for kind in b"spreadsheetml", b"officeDocument":
                part = part.replace(b"schemas.openxmlformats.org/%s/2006" % kind, b"purl.oclc.org/ooxml/%s" % kind)
            new.writestr(name, part)
    assert tt.read(tmp_path / "strict.xlsx") == DEPARTMENT


@pytest.mark.parametrize(
    "days",
    [
        "Mo Di Mi Do Fr",
        "Segunda-feira Terça-feira Quarta-feira Quinta-feira Sexta-feira",
        "Seg Ter Qua Qui Sex",
        "lunedì martedi MERCOLEDÌ giovedì venerdì",
        "ma di wo do vr",
        "ma ti ke to pe",
        "Пн Вт Ср Чт Пт",  # noqa: RUF001
        "月曜日 火曜日 水曜日 木曜日 金曜日",
    ],
)
def test_weekdays_in_other_languages(days):
    assert [weekday_of(day, days.split()) for day in days.split()] == [0, 1, 2, 3, 4]


def first_event(instance, day, path):
    first = instance.courses[0]
    lesson = tt.Lesson(first.id, day, instance.calendar.slots[0], 1, [instance.rooms[0].id])
    tt.write(tt.Timetable([lesson]), path, instance, first_day=date(2027, 3, 1), last_day=date(2027, 3, 31))
    return icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")[0]["DTSTART"].dt.date()


def test_days_in_other_languages_make_a_calendar(tmp_path):
    with pytest.warns(tt.InputWarning, match="a bare number here is read as slots"):
        german = tt.read(CASES / "german-days.xlsx")
    german = evolve(german, calendar=evolve(german.calendar, terms=()))
    assert first_event(german, "Donnerstag", tmp_path / "de.ics") == date(2027, 3, 4)
    spanish = tt.read(typed(tmp_path, week=week("8:00", "9:00", days="Lu|Ma|Mi|Ju|Vi")))
    assert first_event(spanish, "Ma", tmp_path / "es.ics") == date(2027, 3, 2)


def teaching(folder, *cells, **sheets):
    rows = (f'{name}|2|30|"{cell}"' for name, cell in zip("XYZ", cells, strict=False))
    curricula = (f"G|1|{name}|elective" for name in "XYZ"[: len(cells)])
    courses = "\n".join(["Course|Lessons|Students|Teachers", *rows])
    return typed(folder, courses=courses, curricula="\n".join(["Curriculum|Year|Course|Kind", *curricula]), **sheets)


@pytest.mark.parametrize(
    ("name", "longer"),
    [
        ("Tom Green", "Tom Green (P)"),
        ("Tom Green", "Tom Green*"),
        ("Tom Green", "Dr. tom green"),
        ("Tom Green (S)", "Tom Green (P)"),
        ("Ana Lima", "Ana Lima e Rui Costa"),
        ("Jones", "Smith or Jones"),
        ("Иванов", "Петров и Иванов"),
        ("李明", "李明和王芳"),
    ],
)
def test_a_name_that_holds_another_gets_a_warning_with_both(tmp_path, name, longer):
    with pytest.warns(tt.InputWarning) as caught:
        tt.write(tt.read(teaching(tmp_path, name, longer)), tmp_path / "data.json")
    [message] = [str(each.message) for each in caught]
    assert message.startswith(f"courses.csv!D3: {longer!r} ")
    assert repr(name) in message
    with pytest.warns(tt.InputWarning, match=r"courses\[1\].channels\[0\].teachers"):
        tt.read(tmp_path / "data.json")


@pytest.mark.parametrize("names", [("Smith", "Smithson"), ("t1", "t10"), ("李明", "李明华"), ("TBA 1", "TBA 2")])
def test_a_part_of_a_word_is_no_name(tmp_path, names):
    assert staff(tt.read(teaching(tmp_path, *names))) == [(name,) for name in names]


def test_listed_teachers_are_doubted_only_for_a_mark_or_for_holding_two(tmp_path):
    assert len(tt.read(teaching(tmp_path, "Lima", teachers="Teacher|\nLima\nLima Costa")).teachers) == 2
    for names in "Lima\nLima (P)", "Lima\nLima e Costa\nCosta":
        with pytest.warns(tt.InputWarning, match="teachers.csv!A3: .* another teacher than 'Lima'"):
            tt.read(teaching(tmp_path, "Lima", teachers=f"Teacher|\n{names}"))


@pytest.mark.parametrize("between", ["\uff0c", "\u3001", "\u060c ", ",\n", ", \r\n", "\n, ", "\uff0c\n"])
def test_any_comma_stands_between_co_teachers(tmp_path, between):
    assert staff(tt.read(teaching(tmp_path, f"李明{between}王芳"))) == [("李明", "王芳")]


@pytest.mark.parametrize("between", [";\n", "\n", "\uff1b"])
def test_any_semicolon_or_a_line_break_stands_between_channels(tmp_path, between):
    cells = course(Students=f'"9{between}8"', Teachers=f'"t{between}u"')
    assert staff(tt.read(typed(tmp_path, courses=cells))) == [("t",), ("u",)]
    assert "a line break ends a channel" in errors_of(tt.read, teaching(tmp_path, f"t{between}u"))["courses.csv!D2"]


def test_a_known_name_may_have_such_a_comma(tmp_path):
    name = "甲\u3001乙"
    sheets = {"rooms": f"Room|Capacity\n{name}|50", "teachers": f"Teacher|\n{name}"}
    instance = tt.read(typed(tmp_path, courses=course(Teachers=name, Rooms=name), **sheets))
    assert (staff(instance), instance.courses[0].rooms) == ([(name,)], (name,))
    tt.write(unlisted := evolve(instance, teachers=None), tmp_path / "again")
    assert tt.read(tmp_path / "again") == unlisted


def test_a_placeholder_with_a_mark_is_nobody(tmp_path):
    assert staff(tt.read(teaching(tmp_path, "Staff (P)", "TBA*", "t, TBA [50%]"))) == [(), (), ("t",)]
    with pytest.warns(tt.InputWarning, match=r"TBA \(Green\) is read as nobody"):
        assert staff(tt.read(teaching(tmp_path, "TBA (Green)"))) == [()]
