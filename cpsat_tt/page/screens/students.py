"""Students: finding them, and their weeks."""

from collections.abc import Sequence

from attrs import frozen

from cpsat_tt.page.requests import Index, Request
from cpsat_tt.page.screens.screen import Action, Screen, require_current
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.validation.structure import Data
from cpsat_tt.views.sections import Roll


@frozen(kw_only=True)
class OfStudents(Request):
    query: str = ""
    sections: Sequence[Index] = ()
    most: Index = 50


class StudentsScreen(Screen):
    def questions(self) -> dict[str, Action]:
        return {"students": (OfStudents, self._students)}

    def _students(self, ask: OfStudents) -> Data:
        require_current(self.workspace, ask)
        return students(self.workspace, ask.query, ask.sections, ask.most)


def students(workspace: Workspace, query: str, sections: Sequence[int], most: int) -> Data:
    """The first of those who attend all these sections and have the query in their name. An exact name comes first."""
    roll, query = Roll(workspace.opened.problem, workspace.plan), query.strip().casefold()
    found = [who for who in roll.attendees if query in who.name.casefold() and set(sections) <= set(who.sections)]
    found.sort(key=lambda who: who.name.casefold() != query)
    shown = [who._asdict() | {"clashes": roll.clashes_of(who)} for who in found[:most]]
    return {"students": shown, "left": len(found) - len(shown), "total": sum(who.students for who in found)}
