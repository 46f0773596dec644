"""An instance from a .fet file of the Official mode. What we cannot state is refused, or left out and listed."""

from cpsat_tt.data.doubts import vet_names
from cpsat_tt.data.instance import Instance
from cpsat_tt.formats.fet import xml
from cpsat_tt.formats.fet.assembly import assemble
from cpsat_tt.formats.fet.constraints.reading import read_constraints
from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.naming import settle_names
from cpsat_tt.formats.fet.records import Log, Record
from cpsat_tt.formats.fet.slips import warn_of_slips
from cpsat_tt.memory import building
from cpsat_tt.problem.intake import instance_from
from cpsat_tt.validation.errors import InputError, InvalidInput, invalid
from cpsat_tt.validation.wording import quote

_ADVICE = "--skip-unsupported, or the tick on the page, leaves it out"
_EDITIONS = {
    "-mathmake": "Terms",
    "-bp": "Block_Planning",
    **dict.fromkeys(("-ma", "-morocco", "-algeria"), "Mornings_Afternoons"),
}
"""FET 5 had an edition for each mode, which its version names."""


@building()
def read_instance(data: bytes, name: str, *, skip_unsupported: bool = False) -> Instance:
    root = open_file(data, name)
    contents = Contents(root)
    demands, unsupported = read_constraints(root, contents)
    if not skip_unsupported:
        for what, places in unsupported.items():
            root.log.fail(places[0], f"{what} is not supported (the file has {len(places)}); {_ADVICE}")
    title = root.words("Institution_Name").strip()
    warn_of_slips(root)
    root.conclude()
    left_out = [f"{what} ({len(places)})" for what, places in unsupported.items()]
    plain, place_of = assemble(contents, demands)
    try:
        instance = instance_from(plain | {"name": title, "left_out": left_out})
    except InvalidInput as error:  # beyond a size limit
        raise InvalidInput(_placed(fault, place_of, name) for fault in error.errors) from None
    object.__setattr__(instance, "original", data)  # no argument, so that a changed copy does not claim to be the file
    renamed = (x for x in contents.activities.values() if x.title != x.subject)
    instance.spelling.subjects.update((x.id, x.subject if x.subject.strip() else None) for x in renamed)
    return vet_names(instance, lambda path: place_of.get(path.partition(".")[0], name))


def open_file(data: bytes, name: str) -> Record:
    root = Record(xml.parse(data, name), Log(name))
    if root.tag == "Activities_Timetable":
        raise invalid(name, "this is a timetable, but an instance is needed here")
    if root.tag.lower() != "fet":
        raise invalid(root.place, f"expected a file of FET, which begins with <fet>, found {quote(root.tag)}")
    version = root.element.get("version", "")
    edition = next((mode for mark, mode in _EDITIONS.items() if version.startswith("5.") and mark in version), None)
    field = root.given("Mode")
    if (mode := field.text.strip() if field else edition or "Official") != "Official":
        raise invalid((field or root).place, f"the mode {quote(mode)} is not supported; only Official is")
    settle_names(root.element, root.log)
    return root


def _placed(fault: InputError, places: dict[str, str], name: str) -> InputError:
    """With its line, and of its path only the last word."""
    entry, _, key = fault.path.partition(".")
    word = (key if entry in places else fault.path).rpartition(".")[2].partition("[")[0].replace("_", " ")
    return InputError(places.get(entry, name), f"{word}: {fault.message}" if word else fault.message)
