import csv
import gzip

import pytest

import cpsat_tt as tt
from cpsat_tt.formats import text
from tests.formats.itc2019.files import COST, DOCTYPE, PROBLEM, PUBLIC, SOLUTION, needs_public_data, saved
from tests.samples import LECTURES, errors_of

TIME = '<time days="1000000" start="120" length="12" weeks="1100" penalty="0"/>'
ROOM = '<room id="2" penalty="0"/>'


@pytest.fixture
def read(tmp_path):
    return lambda *changes: tt.read(saved(tmp_path, PROBLEM, *changes))


@pytest.fixture
def check(tmp_path):
    return lambda instance: tt.check(instance, tt.read_timetable(saved(tmp_path, SOLUTION, name="s.xml"), instance))


def test_the_total_is_the_files_weighted_sum(read, check):
    report = check(read())
    assert (report.violations, report.total.value, report.objectives["student_conflicts"].value) == ((), COST, 1)


@pytest.mark.parametrize(
    ("weight", "saved_cost"), [('time="2"', 2), ('room="3"', 3), ('distribution="5"', 15), ('student="7"', 7)]
)
def test_a_weight_may_be_0(read, check, weight, saved_cost):
    assert check(read((weight, weight[:-2] + '0"'))).total.value == COST - saved_cost


def test_only_what_is_measured_is_weighted(read):
    assert read().weights == {"preferences": 1, "student_conflicts": 7}
    no_wishes = 'time="2" room="3" distribution="5"', 'time="0" room="0" distribution="0"'
    assert read(no_wishes).weights == {"student_conflicts": 7}
    assert read(no_wishes, ('student="7"', 'student="0"')).weights == {"preferences": 1, "student_conflicts": 0}


def test_classes_are_sections_of_their_courses(read):
    instance = read()
    assert [(x.id, x.subject, x.track, x.part, x.parent) for x in instance.courses[2:4]] == [
        ("3", "course 1", None, "subpart 2", "1"),
        ("4", "course 2", "config 2", "subpart 3", None),
    ]
    assert instance.students[0] == tt.Student("1", ["course 1", "course 2"])
    assert instance.courses[1].patterns == instance.courses[2].patterns == ("times 1",)
    assert instance.calendar.patterns["times 1"][1] == tt.Pattern(["Fri"], ["10:00"], 20, weeks=[2, 4], weight=2)


def test_a_room_seats_the_classes_that_list_it(read):
    assert [room.capacity for room in read().rooms] == [2, 50]


def test_closures_are_joined_and_cut_to_the_teaching_day(read):
    more = [
        ("0100000", 100, 10, "1000"),
        ("0010000", 0, 288, "0010"),
        ("1000000", 200, 500, "1111"),
        ("0000000", 108, 9, "1111"),
    ]
    entries = "".join('<unavailable days="{}" start="{}" length="{}" weeks="{}"/>'.format(*x) for x in more)
    instance = read(('<room id="2" capacity="50">', '<room id="2" capacity="50">' + entries))
    assert instance.rooms[1].unavailable == (
        tt.Times(["Tue"], ["09:00", "09:05"], weeks=[1, 3]),
        tt.Times(["Tue"], instance.calendar.slots[2:], weeks=[3]),
        tt.Times(["Wed"], weeks=[3]),
    )


def test_rooms_with_the_same_journeys_share_a_site(read):
    more = """<room id="3"><travel room="2" value="4"/><travel room="1" value="0"/></room><room id="4"/>
        <room id="5"><travel room="2" value="999"/></room></rooms>"""
    instance = read(("</rooms>", more))
    assert [room.site for room in instance.rooms] == ["site 1", "site 2", "site 1", None, "site 3"]
    assert instance.calendar.travel == (tt.Travel(["site 1", "site 2"], 4), tt.Travel(["site 2", "site 3"], 288))


@pytest.mark.parametrize(("days", "slots", "first"), [(5, 24, ("Fri", "08:00")), (10, 10, ("day 10", "19:12"))])
def test_a_week_may_have_other_days_and_slots(tmp_path, days, slots, first):
    time = f'days="{"1":0>{days}}" start="8" weeks="1"'
    problem = f"""<problem nrDays="{days}" slotsPerDay="{slots}" nrWeeks="1">
        <optimization time="1" room="0" distribution="0" student="0"/><courses><course id="1"><config id="1">
        <subpart id="1"><class id="1" limit="1" room="false"><time {time} length="2" penalty="9"/></class></subpart>
        </config></course></courses></problem>"""
    instance = tt.read(saved(tmp_path, problem))
    timetable = tt.read_timetable(saved(tmp_path, f'<solution><class id="1" {time}/></solution>'), instance)
    assert timetable.lessons == (tt.Lesson("1", *first, 2, [None]),)
    assert tt.check(instance, timetable).total.value == 9
    tt.write(timetable, tmp_path / "again.xml", instance)
    assert time in (tmp_path / "again.xml").read_text()


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(PROBLEM.encode()),
        PROBLEM.encode("utf-8-sig"),
        PROBLEM.replace("UTF-8", "UTF-16").encode("utf-16"),
        PROBLEM.replace("UTF-8", "ISO-8859-1").replace("<rooms>", "<rooms><!-- é & -->").encode("latin-1"),
        PROBLEM.replace("\n", "\r\n").encode(),
        PROBLEM.partition(DOCTYPE)[2].encode(),
        f"\n {PROBLEM}".encode(),
        PROBLEM.replace(DOCTYPE, f"<!-- {'x' * 5000} -->{DOCTYPE}").encode(),
        PROBLEM.replace("<rooms>", f"<rooms>{' ' * 70_000}").encode(),
        PROBLEM.replace(TIME, TIME * 2).replace(ROOM, ROOM * 2).replace(' penalty="0"', "").encode(),
    ],
    ids=lambda _: "",
)
def test_it_is_known_by_its_root_however_it_is_saved(tmp_path, read, data):
    (tmp_path / "download").write_bytes(data)
    assert tt.read(tmp_path / "download") == read()


def test_any_file_may_be_gzipped_within_the_limit(tmp_path, monkeypatch):
    (path := tmp_path / "lectures.ectt.gz").write_bytes(packed := gzip.compress(LECTURES.read_bytes()))
    assert tt.read(path) == tt.read(LECTURES)
    path.write_bytes(packed[:-20])
    assert "damaged gzip" in errors_of(tt.read, path)[str(path)]
    monkeypatch.setattr(text, "MOST_BYTES", len(packed))
    assert "unpacks to more than the limit" in errors_of(tt.read, path)[str(path)]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        (TIME, TIME + TIME.replace('"12"', '"6"'), 41, "the first is kept"),
        (TIME, TIME + TIME.replace('penalty="0"', 'penalty="9"'), 41, "the first is kept"),
        (ROOM, ROOM + ROOM.replace('"0"', '"9"'), 40, "the first penalty is kept"),
        ('<class id="3"/>', '<class id="3"/><class id="2"/>', 55, "distribution lists a class twice"),
        ('<course id="2"/>', '<course id="2"/><course id="2"/>', 59, "student lists a course twice"),
        ('limit="0" room="false"', 'limit="0"', 47, "lists no room, so it takes none"),
        ('limit="0" room="false">', f'limit="0" room="false">{ROOM}', 47, "lists rooms, but"),
        ("<distributions>", '<distributions><distribution type="Overlap" required="false"/>', 54, "has no penalty"),
    ],
)
def test_what_is_read_leniently_is_warned_of(read, old, new, line, words):
    with pytest.warns(tt.InputWarning, match=f"line {line}: .*{words}"):
        instance = read((old, new))
    assert instance == read()


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('.dtd">', '.dtd" [<!ENTITY a "aa">]>', 2, "may not declare anything"),
        ('name="small"', 'name="&small;"', 3, "undefined entity"),
        ("UTF-8", "klingon", 1, "unknown code page 'klingon'"),
        ('nrWeeks="4"', 'nrWeeks="61"', 3, "nrWeeks must be a whole number from 1 to 60"),
        (' nrDays="7"', "", 3, "lacks the attribute nrDays"),
        ('<optimization time="2" room="3" distribution="5" student="7"/>', "", 3, "has no <optimization>"),
        ("<rooms>", '<optimization time="2" room="3" distribution="5" student="7"/><rooms>', 5, "stands twice"),
        ('travel room="2"', 'travel room="9"', 7, "unknown room '9'"),
        ('travel room="2"', 'travel room="1"', 7, "to itself"),
        ('capacity="50">', 'capacity="50"><travel room="1" value="5"/>', 9, "is 5 here, but 4 before"),
        ("</rooms>", '<room id="1"/></rooms>', 12, "room '1' is already on line 6"),
        ('penalty="4"', 'penalti="4"', 19, "did you mean 'penalty'"),
        ('penalty="4"', 'penalty="-4"', 19, "not '-4'"),
        ('penalty="6"', 'penalty="999999"', 17, "must be from 0 to 1,000,000"),
        (' length="10"', "", 20, "<time> lacks the attribute length"),
        ('length="10"', 'length="200"', 20, "run past the day's 288 slots"),
        ('days="1010000"', 'days="10100"', 20, "days must be 7 digits"),
        ('weeks="1111"', 'weeks="0000"', 20, "would never meet"),
        ("<time ", "<tme ", 20, "did you mean 'time'"),
        ("<time ", "time ", 20, "is a < missing?"),
        ("</class>", "", 23, "expected the end of 'class', which begins on line 17"),
        ('parent="1"', 'parent="9"', 25, "unknown class '9'"),
        ('parent="1"', 'parent="4"', 25, "'4' is no section of the same subject"),
        ('room="false"', 'room="no"', 25, "room must be true or false"),
        ('<class id="5"', '<class id="4"', 47, "class '4' is already on line 39"),
        ('<config id="3">', '<config id="2">', 45, "config '2' is already on line 37"),
        ('<config id="3">', '<config id="3"><subpart id="9"/>', 45, "has no <class>"),
        (TIME, "", 39, "has no <time>"),
        ("SameStart", "SameStrat", 56, "did you mean 'SameStart'"),
        ("SameStart", "SameStart(2)", 56, "such as SameStart,"),
        ("SameStart", "MaxBlock(2)", 56, "such as MaxBlock(2,6)"),
        ('<class id="3"/>', '<class id="33"/>', 55, "unknown class '33'"),
        ('<course id="2"/>', '<course id="3"/>', 59, "unknown course '3'"),
        ('<student id="2">', '<student id="">', 60, "must not be empty"),
        ("</problem>\n", "", 62, "truncated"),
    ],
)
def test_a_slip_gets_its_line_and_cause(read, old, new, line, words):
    [(place, cause)] = errors_of(read, (old, new)).items()
    assert place.split(", ")[1] == f"line {line}"
    assert words in cause


def test_slips_are_listed_together(read):
    assert len(errors_of(read, ('limit="2"', 'limit="two"'), ('<course id="2"/>', '<course id="3"/>'))) == 2


@needs_public_data
def test_the_real_solutions_have_their_costs():
    rows = list(csv.DictReader((PUBLIC / "costs.tsv").read_text().splitlines(), delimiter="\t"))
    assert {row["valid"] for row in rows} == {"yes", "no"}
    for row in rows:
        instance = tt.read(PUBLIC / "instances" / f"{row['solution'].partition('.')[0]}.xml.gz")
        report = tt.check(instance, tt.read_timetable(PUBLIC / "solutions" / f"{row['solution']}.xml.gz", instance))
        assert report.valid == (row["valid"] == "yes"), row
        if report.valid:
            conflicts = report.objectives.get("student_conflicts", tt.Score(0)).value
            assert (report.total.value, conflicts) == (int(row["total"]), int(row["student_conflicts"])), row
