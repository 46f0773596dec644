"""A calendar program, on vobject, which shares no code with the library that writes our calendars."""

import io
from datetime import UTC, datetime
from typing import NamedTuple

import vobject


class Meeting(NamedTuple):
    start: datetime
    end: datetime
    summary: str
    location: str


def parsed(content):
    """Zones are renamed, so that vobject must use the file's own definitions and not its database."""
    text = content.decode().replace("\r\n ", "")
    fresh = f"Own{abs(hash(text))}-"
    return vobject.readOne(io.StringIO(text.replace("TZID=", f"TZID={fresh}").replace("TZID:", f"TZID:{fresh}")), True)


class Client:
    """It imports as RFC 5546 says: an event replaces the one with its UID, but only if its SEQUENCE is higher."""

    def __init__(self, *files):
        self.events, self.changed = {}, {}
        for file in files:
            parts = parsed(file if isinstance(file, bytes) else file.read_bytes()).contents.get("vevent", [])
            whole = [part for part in parts if "recurrence-id" not in part.contents]
            assert len(whole) == len({part.uid.value for part in parts}), "each UID must have one event"
            for event in whole:
                known = self.events.get(uid := event.uid.value)
                if known is None or int(event.sequence.value) > int(known.sequence.value):
                    self.events[uid], self.changed[uid] = event, {}
            for part in parts:
                if (
                    "recurrence-id" in part.contents
                    and part.sequence.value == self.events[part.uid.value].sequence.value
                ):
                    self.changed[part.uid.value][part.recurrence_id.value] = part

    def uids(self):
        return {uid for uid, event in self.events.items() if event.status.value != "CANCELLED"}

    def occurrences(self):
        """Each meeting, by its UID and the start that its event gives it."""
        found = {}
        for uid in self.uids():
            event, changed = self.events[uid], self.changed[uid]
            starts = list(event.getrruleset(addRDate=True) or [event.dtstart.value])
            assert set(changed) <= set(starts), "a RECURRENCE-ID must be one of its event's dates"
            for usual in starts:
                part = changed.get(usual, event)
                start = usual if part is event else part.dtstart.value
                end = start + (part.dtend.value - part.dtstart.value)
                found[uid, usual] = Meeting(start, end, part.summary.value, part.location.value)
        return found

    def meetings(self):
        return sorted(self.occurrences().values())

    def times(self, summary=None):
        """In UTC, unless they float."""
        chosen = (meeting[:2] for meeting in self.meetings() if summary in (None, meeting.summary))
        spans = ([x.astimezone(UTC) if x.tzinfo else x for x in span] for span in chosen)
        return [f"{start:%m-%d %H:%M}-{end:%H:%M}" for start, end in spans]
