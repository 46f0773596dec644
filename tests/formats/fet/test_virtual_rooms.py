"""An activity in a virtual room is a course with a channel for each of its sets."""

import pytest

import cpsat_tt as tt
from tests.formats.fet.cases import APART
from tests.formats.fet.small import activities_xml, fet, rule, saved, with_virtual_room


def in_room(room, *parts, weight=100):
    return rule("ActivityPreferredRoom", weight, *parts, Activity_Id=1, Room=room)


def real(*rooms):
    return [f"<Real_Room>{room}</Real_Room>" for room in rooms]


@pytest.fixture
def read(tmp_path):
    def read(*rules, sets=("R1 R2", "R2 R3"), **fields):
        text = with_virtual_room(with_virtual_room(fet(APART, *rules), *sets, **fields), "R1", "R2", name="W")
        return tt.read(saved(tmp_path, "a.fet", text))

    return read


def test_each_set_is_a_channel(read):
    channels = tt.Channel(0, ["Ada"], name="V", rooms=["R1", "R2"]), tt.Channel(0, [], name="V", rooms=["R2", "R3"])
    assert read(in_room("V")).courses[0].channels == channels
    assert read().courses[0].channels[0].roomless


@pytest.mark.parametrize("order", [("R2", "R3"), ("R3", "R2")])
def test_a_lock_names_the_real_rooms_in_any_order(read, order):
    first, second = read(in_room("V"), in_room("V", *real(*order))).courses[0].channels
    assert (first.rooms, {*second.rooms} - {"R2"}) == (("R2",), {"R3"})


@pytest.mark.parametrize("name", ["a.xml", "locked.fet"])
def test_a_timetable_is_written_and_read_again(read, tmp_path, name):
    instance = read(in_room("V"))
    timetable = tt.read_timetable(saved(tmp_path, "b.xml", activities_xml("Mon1:V:R2:R3 Mon1 Tue1")), instance)
    assert timetable.lessons[0].rooms == ("R2", "R3")
    tt.write(timetable, tmp_path / name, instance)
    assert tt.read_timetable(tmp_path / name, instance) == timetable


@pytest.mark.parametrize("places", ["Mon1:R1", "Mon1:V", "Mon1:W:R1:R2"])
def test_a_timetable_must_say_which_real_rooms(read, tmp_path, places):
    with pytest.raises(tt.InvalidInput, match=r"line \d+: activity 1 needs the virtual room 'V', and a Real_Room of"):
        tt.read_timetable(saved(tmp_path, "b.xml", activities_xml(places)), read(in_room("V")))


@pytest.mark.parametrize(
    "other",
    [
        in_room("W"),
        in_room("R1", weight=50),
        rule("ActivitiesSameRoomIfConsecutive", Activity_Id=[1, 2]),
        rule("StudentsMaxBuildingChangesPerDay", Max_Building_Changes_Per_Day=1),
    ],
)
def test_what_would_be_asked_of_the_real_rooms_instead_is_refused(read, other):
    with pytest.raises(
        tt.InvalidInput, match="with a virtual room and another rule on the activity's room is not supp"
    ):
        read(in_room("V"), other)


@pytest.mark.parametrize(
    ("parts", "keys", "fault"),
    [
        ([], {"sets": ["R1"]}, "needs two or more Set_of_Real_Rooms"),
        ([], {"sets": ["R1", "W"]}, "unknown room 'W'"),
        ([], {"Capacity": 19}, "activity 1 has more students than the 19 of the virtual room 'V'"),
        (real("R1", "Tent"), {}, "one Real_Room from each set"),
    ],
)
def test_faults(read, parts, keys, fault):
    with pytest.raises(tt.InvalidInput, match=rf"line \d+: .*{fault}"):
        read(in_room("V", *parts), **keys)
