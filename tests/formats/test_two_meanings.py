"""Cells that are easily read as something else than was meant."""

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.clock import slot_times
from cpsat_tt.data.names import weekday_of
from cpsat_tt.validation.spelling import nearest
from tests.formats.sheets import course, typed, week
from tests.samples import errors_of

LONG_SLOTS = week("08:30-10:00", "10:15-11:45", "12:00-13:30", "13:45-15:15")


def fault(folder, slots=LONG_SLOTS, **cells):
    (message,) = errors_of(tt.read, typed(folder, week=slots, courses=course(**cells))).values()
    return message


def written_and_read(instance, folder):
    tt.write(instance, folder / "again")
    return tt.read(folder / "again")


@pytest.mark.parametrize(
    ("column", "cell", "words"),
    [
        ("Avoid", "Mon *2, Tue *3", "a weight ends an entry"),
        ("Avoid", "Mon *2 Tue", "a weight ends an entry"),
        ("Avoid", "Mon *2 *3", "a weight ends an entry"),
        ("Avoid", '"Mon *2\n08:30 *3"', "put a semicolon"),
        ("Avoid", "Mon-Tue *2 except Tue *3", "once"),
        ("Unavailable", "Mon *2", "take no weight"),
        ("Starts", "08:30 *2", "take no weight"),
        ("Unavailable", "Mon 10-2", "for the afternoon, write 10:00-14:00"),
        ("Lessons", "3+3 h", "give every length its unit"),
        ("Lessons", "3 h + 1", "give every length its unit"),
        ("Lessons", "2 x 1", "does not say which is the length"),
        ("Weeks", "10 weeks", "write 1-10 for that many weeks"),
    ],
)
def test_is_refused(tmp_path, column, cell, words):
    assert words in fault(tmp_path, **{column: cell})


def test_a_unit_may_stand_once_where_a_slot_is_an_hour(tmp_path):
    assert tt.read(typed(tmp_path, courses=course(Lessons="3+2 h"))).courses[0].lessons == (3, 2)


def test_hours_are_suggested_only_if_they_would_be_read(tmp_path):
    assert fault(tmp_path, Lessons="1,5").endswith("write 1.5 h")
    assert fault(tmp_path, Lessons="2,1").endswith("90 minutes here")


def test_a_lone_number_of_weeks_is_doubted_and_is_never_written(tmp_path):
    with pytest.warns(tt.InputWarning, match="in week 10 only; write 1-10"):
        instance = tt.read(typed(tmp_path, courses=course(Weeks="10")))
    assert written_and_read(instance, tmp_path).courses[0].weeks == (10,)


@pytest.mark.parametrize("days", ["Lu Ma Me Gi Ve", "Pn Wt Śr Cz Pt", "Pn Wt Śr Czw Pt", "Ma Di Wo Do Vr"])
def test_weeks_of_two_letter_days(days):
    assert [weekday_of(day, days.split()) for day in days.split()] == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    ("days", "word", "meant"),
    [
        ("Lun Mar Mer Gio Ven", "Ma", 1),
        ("Lun Mar Mer Gio Ven", "Do", 6),
        ("maandag dinsdag woensdag", "Ma", 0),
        ("Mon Tue Wed Thu Fri", "Ma", None),
        ("Mon Tue Wed Thu Fri", "Pn", None),
        ("Mon Tue Wed Thu Fri", "Do", 3),
        ("Mon Tue Wed Thu Fri Sat Sun", "Do", None),
    ],
)
def test_two_letters_are_the_day_that_the_week_settles(days, word, meant):
    assert weekday_of(word, days.split()) == meant


@pytest.mark.parametrize("blank", ["-", "none", "N/A"])
def test_a_dash_is_no_name(tmp_path, blank):
    cells = dict.fromkeys(["Needs", "Tags", "Name", "Unsuitable rooms", "Preferred rooms"], blank)
    plain = tt.read(typed(tmp_path, rooms="Room|Capacity\nA|100", courses=course()))
    folder = typed(
        tmp_path,
        rooms=f"Room|Capacity|Site|Features\nA|100|{blank}|{blank}",
        courses=course(**cells),
        curricula=f"Curriculum|Year|Course|Kind|Group\nG|1|X|compulsory|{blank}",
        settings=f"Setting|Value\nReserve days|{blank}",
    )
    assert tt.read(folder) == plain
    named = evolve(
        plain,
        rooms=[tt.Room(blank, 100, site=blank, features=[blank])],
        courses=[evolve(plain.courses[0], name=blank, tags=[blank], needs=[blank], unsuitable_rooms=[blank])],
    )
    assert written_and_read(named, tmp_path) == named


def test_none_under_rooms_is_not_any_room(tmp_path):
    assert "unknown room 'none'" in fault(tmp_path, Rooms="none")


def test_pm_holds_for_both_ends_of_a_slot(tmp_path):
    calendar = tt.read(typed(tmp_path, week=week("11:30-1:00 pm", "1:15-2:45 pm"))).calendar
    assert (calendar.slots, calendar.slot_minutes) == (("11:30", "13:15"), 90)


def test_slots_on_a_twelve_hour_clock_are_doubted(tmp_path):
    with pytest.warns(tt.InputWarning, match="week.csv!A4: .* write 13:00"):
        message = fault(tmp_path, week("11:00", "12:00", "1:00", "2:00"), Unavailable="11:00-13:00")
    assert "sheet Week to be rising times" in message


def test_a_day_under_lunch(tmp_path):
    folder = typed(tmp_path, settings="Setting|Value\nLunch|Mon 12:00")
    assert errors_of(tt.read, folder) == {"settings.csv!B2": "Mon is a day, but only times can stand here"}


def test_a_misspelled_site_is_doubted(tmp_path):
    rooms = "Room|Capacity|Site\nA|100|Main\nB|100|North\nC|100|Mian\nD|100|Harbour"
    with pytest.warns(tt.InputWarning) as caught:
        tt.read(typed(tmp_path, rooms=rooms, courses=course(), travel="From|To|Slots\nMain|North|1"))
    assert [str(warning.message) for warning in caught] == [
        "rooms.csv!C4: 'Mian' is read as a site of its own, with no travel time; did you mean 'Main'?"
    ]


def test_other_headings_for_teachers_and_absences(tmp_path):
    (read,) = tt.read(typed(tmp_path, courses=course(**{"Lecturer": "t", "Not available": "Fri"}))).courses
    assert (read.channels[0].teachers, read.unavailable) == (("t",), (tt.Times(["Fri"]),))


@pytest.mark.parametrize(
    ("name", "known"),
    [("not same day", "same_day"), ("Available", "Unavailable"), ("min_gaps_daily", "max_gaps_daily")],
)
def test_the_opposite_is_never_suggested(name, known):
    assert nearest(name, [known]) is None


@pytest.mark.filterwarnings("ignore:.*the times that suit")
@pytest.mark.parametrize(
    ("cell", "closed"),
    [
        ("only 9-14", ["08:30", "13:45"]),
        ("only after 11:00", ["08:30", "10:15"]),
        ("only before 13:00", ["12:00", "13:45"]),
        ("only 10:15-13:30", ["08:30", "13:45"]),
        ("except 9-14", ["08:30", "13:45"]),
        ("Mon-Tue except before 11:00", ["10:15", "12:00", "13:45"]),
    ],
)
def test_a_slot_suits_only_if_all_of_it_does(tmp_path, cell, closed):
    instance = tt.read(typed(tmp_path, week=LONG_SLOTS, courses=course(Unavailable=cell)))
    assert instance.courses[0].unavailable == (tt.Times(slots=closed),)


def test_a_range_that_takes_no_slot_is_told_why(tmp_path):
    assert fault(tmp_path, Unavailable="only Mon 9-11") == "no slot lies wholly in 9-11"
    assert "has a pause then" in fault(tmp_path, Unavailable="10:00-10:15")
    assert "pause" not in fault(tmp_path, Unavailable="16:00-17:00")


@pytest.mark.parametrize(
    "slot", ["8-10", "8h-10h", "0800-0930", "8:00 to 9:30", "8:00-9:30 Uhr", "1 (8:00-9:30)", "9-10:30am"]
)
def test_a_slot_that_only_looks_like_a_time_is_doubted_and_is_written_in_quotes(tmp_path, slot):
    with pytest.warns(tt.InputWarning, match="A2: .* is read as a name"):
        instance = tt.read(typed(tmp_path, week=week(slot, "later")))
    assert written_and_read(instance, tmp_path).calendar.slots == (slot, "later")


def test_periods_in_pairs_are_plain_names(tmp_path):
    assert tt.read(typed(tmp_path, week=week("1-2", "3-4", "5-6", "7-8"))).calendar.slots[-1] == "7-8"


@pytest.mark.filterwarnings("ignore:.*this column is not read")
@pytest.mark.parametrize(
    "rows",
    [
        "Start|End|Mon|Tue\n8:00|9:30\n9:45|11:15",
        "From|To|Mon|Tue\n8:00|9:30\n9:45|11:15",
        "Slot|Start|End|Mon|Tue\n1|8:00|9:30\n2|9:45|11:15",
        "Slot|Time|Mon|Tue\n1|8:00-9:30\n2|9:45-11:15",
        "From|1 March\nPeriod|Time|Mon|Tue\n1|8:00-9:30\n2|9:45-11:15",
    ],
)
def test_the_slots_are_the_column_with_the_starts(tmp_path, rows):
    instance = tt.read(typed(tmp_path, week=rows))
    for calendar in instance.calendar, written_and_read(instance, tmp_path).calendar:
        assert (calendar.days, slot_times(calendar)) == (("Mon", "Tue"), [(480, 570), (585, 675)])


def test_a_length_of_time_in_slots_of_no_known_length_is_doubted_once(tmp_path):
    sheets = {"week": week("1", "2", "3"), "courses": course(Lessons="2 h + 1 h")}
    with pytest.warns(tt.InputWarning, match="taken to last 60 minutes") as caught:
        tt.read(typed(tmp_path, **sheets))
    assert len(caught) == 1
    assert tt.read(typed(tmp_path, **sheets, settings="Setting|Value\nSlot minutes|30")).courses[0].lessons == (4, 2)


@pytest.mark.filterwarnings("error")
def test_bare_weekly_hours_are_doubted_where_a_slot_is_no_hour(tmp_path):
    def read(heading, cell):
        return tt.read(typed(tmp_path, week=LONG_SLOTS, courses=course(**{heading: cell}))).courses[0].weekly_hours

    with pytest.warns(tt.InputWarning, match="D1: a bare number here is read as slots"):
        assert read("Weekly hours", "2") == 2
    assert read("Weekly hours (slots)", "2") == read("Weekly hours", "3 h") == 2


def limited(folder, rule, n):
    return tt.read(typed(folder, week=LONG_SLOTS, limits=f"Rule|N|Cohorts\n{rule}|{n}|all"))


@pytest.mark.parametrize(
    ("rule", "n", "words"),
    [("max hours daily", "3", "read as 3 slots, not hours"), ("max span daily", "4.5 h", "span up to 5:00 h")],
)
def test_a_limit_that_allows_more_than_it_seems_to_is_doubted(tmp_path, rule, n, words):
    with pytest.warns(tt.InputWarning, match=words):
        instance = limited(tmp_path, rule, n)
    assert written_and_read(instance, tmp_path).limits[0].n == 3


@pytest.mark.parametrize(
    ("rule", "n"), [("max days", "2 days"), ("max lessons daily", "2 lessons"), ("max hours daily", "2 slots")]
)
def test_a_limit_may_name_its_own_unit_and_no_other(tmp_path, rule, n):
    assert limited(tmp_path, rule, n).limits[0].n == 2
    assert [*errors_of(limited, tmp_path, rule, "2 rooms").values()] == ["expected a number, found '2 rooms'"]


@pytest.mark.parametrize("cell", ["2 x 90 min + 3 h", "2*1,5 h + 1 x 3h"])
def test_any_lesson_of_a_split_may_be_repeated(tmp_path, cell):
    assert tt.read(typed(tmp_path, week=LONG_SLOTS, courses=course(Lessons=cell))).courses[0].lessons == (1, 1, 2)


@pytest.mark.parametrize("rule", ["before", "same start", "back to back"])
def test_a_link_between_courses_that_names_one_is_doubted(tmp_path, rule):
    with pytest.warns(tt.InputWarning, match="B2: .* with one it is read as no rule"):
        tt.read(typed(tmp_path, links=f"Rule|Courses\n{rule}|X"))


def teaching(one, other):
    return f"Course|Lessons|Students|Teachers\nX|2|30|{one}\nY|2|30|{other}"


@pytest.mark.parametrize(
    "cells",
    [
        ("Tom Green (P)", "Ann Lee e Tom Green"),
        ("Tom Green or Bo Yu", "Tom Green or Ann Lee"),
        ("Dr. Tom Green", "Prof. Tom Green"),
    ],
)
def test_two_names_with_one_person_in_them_get_a_warning(tmp_path, cells):
    with pytest.warns(tt.InputWarning, match="are read as two teachers"):
        tt.read(typed(tmp_path, courses=teaching(*cells)))


def test_a_comma_in_a_mark_parts_no_teachers(tmp_path):
    read = tt.read(typed(tmp_path, courses=teaching("Ann Lee (P, 50%), Tom Green (S, 50%)", "Staff (P, 100%)")))
    assert [each.channels[0].teachers for each in read.courses] == [("Ann Lee (P, 50%)", "Tom Green (S, 50%)"), ()]


@pytest.mark.parametrize(
    ("cell", "words"),
    [("TR 6:00-8:45", "the morning; for later in the day, write 18:00-20:45"), ("T-Th", "for just the two, write TTh")],
)
def test_american_times_with_two_meanings_get_a_warning(tmp_path, cell, words):
    evenings = week(*(f"{hour}:00" for hour in range(8, 21)), days="Mon|Tue|Wed|Thu|Fri")
    with pytest.warns(tt.InputWarning, match=words):
        tt.read(typed(tmp_path, week=evenings, courses=course(Unavailable=cell)))
    tt.read(typed(tmp_path, week=evenings, courses=course(Unavailable="TR 06:00-08:45; M-F 8-9")))
