"""Lays a problem and its goals out in the arrays of `layout.py`, with no lesson placed yet."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from cpsat_tt.local import layout
from cpsat_tt.local.fields import NONE, Mask
from cpsat_tt.local.layout import AIM, HARD, MOST_MOVED, SAMPLES, Course, Detail, Kind, Lesson, Run, Term, Test, Track
from cpsat_tt.local.lessons import Cut
from cpsat_tt.local.store import Array, Store, records
from cpsat_tt.local.terms import Terms, word_of
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import UNPLACED, Goal
from cpsat_tt.rules.bits import bits, mask_of, union
from cpsat_tt.rules.relations import Pairing
from cpsat_tt.rules.shapes import Weighable

_TYING = {Pairing.EVERY_TWO.value, Pairing.PARTNERS.value, Pairing.CHAIN.value}


class Blueprint:
    """`goals` are the one to minimise and those that are limited. Wishes that are `hardened` count as rules.

    `arrays` are never written; boards copy them.
    """

    _speaker = Terms

    def __init__(self, domains: Domains, goals: Sequence[Goal] = (), hardened: Sequence[Weighable] = ()) -> None:
        self.domains = domains
        self.problem = problem = domains.problem
        self.cuts = [Cut(domains, course) for course in range(len(problem.courses))]
        self._firsts = list(accumulate((cut.size for cut in self.cuts), initial=0))
        self.size = self._firsts[-1]
        """How many lessons there can be."""
        self.channels = sum(cut.size * len(problem.courses[cut.course].channels) for cut in self.cuts)
        self.channels += max((len(course.channels) for course in problem.courses), default=0)  # for a trial
        self._store = store = Store(problem.week, 3 * self.channels)
        self.words = store.words
        self._said = said = self._speaker(domains, self.cuts, store)
        self._options: dict[tuple[int, tuple[tuple[int, int], ...]], int] = {}
        self._terms: list[Term] = []
        self._of_course: list[list[int]] = [[] for _ in self.cuts]
        partial = bool(goals) and goals[0].name == UNPLACED
        for goal, weights in enumerate([said.of_rules(hardened, partial=partial), *map(said.of_goal, goals)]):
            for term, weight in weights.items():
                self._enter(term, goal, weight)
        self.sees_rooms = any(term.sees_rooms for term in self._terms)
        arrays = {"courses": records(Course, self._courses()), "lessons": records(Lesson, self._lessons())}
        arrays |= {"tracks": records(Track, self._tracks()), "terms": records(Term, self._terms)}
        arrays["goals"] = records(layout.Goal, [layout.Goal()] * (1 + max(AIM, len(goals))))
        arrays["run"] = records(Run, [run := self._run(len(arrays["goals"]))])
        arrays["chances"] = -np.log((np.arange(SAMPLES) + 0.5) / SAMPLES)
        self.arrays = arrays | store.arrays()
        self.sizes = self._sizes(run)

    def blank(self, name: str) -> Array:
        """One of the arrays that begin with nothing in them."""
        item = layout.ITEMS[name]
        return np.zeros(self.sizes[name] * (self.words if item is Mask else 1), layout.dtype_of(item))

    def _enter(self, term: Term, goal: int, weight: int) -> None:
        for course in self._store.items(term.courses) if term.kind is not Kind.TIE else ():
            self._of_course[course].append(len(self._terms))
        term.goal, term.weight = goal, weight
        by_day = term.kind <= Kind.LIMIT or term.pairing == Pairing.DAYS.value
        term.cells = self._store.cells(2 + len(self.problem.week.days) if by_day else 1)
        self._terms.append(term)

    def _resources(self) -> list[list[int]]:
        """For each course, the tracks that have one lesson at a time, but for those that are part of another."""
        tracks, sets = [[cut.course] for cut in self.cuts], defaultdict[int, list[int]](list)
        for courses in sorted(self.problem.exclusive_sets, key=int.bit_count, reverse=True):
            members = list(bits(courses))
            if len(members) > 1 and all(courses & ~other for other in sets[members[0]]):
                track = self._said.track(members)
                for course in members:
                    tracks[course].append(track)
                    sets[course].append(courses)
        return tracks

    def _courses(self) -> list[Course]:
        problem, store, resources = self.problem, self._store, self._resources()
        tracks = defaultdict(list)
        for (courses, _, _), track in self._said.tracks.items():
            for course in courses if track >= len(self.cuts) else ():
                tracks[course].append(track)
        closures = {id(x): store.times(*x) if any(x) else NONE for x in {id(x): x for x in problem.closures}.values()}
        rows = []
        for course, cut in enumerate(self.cuts):
            terms, longest = {n: self._terms[n] for n in self._of_course[course]}, max(cut.lengths, default=0)
            hard = {number: term for number, term in terms.items() if term.goal == HARD}
            row = Course(
                first=self._firsts[course],
                last=self._firsts[course + 1],
                channels=len(problem.courses[course].channels),
                shortest=min(cut.lengths, default=0),
                longest=longest,
                lengths=store.table(not length or length in cut.lengths for length in range(longest + 1)),
                daily=min(self.domains.daily_hours(course), longest * self.domains.daily_lessons(course)),
                flexible=cut.flexible,
                starts=store.times(*(cut.starts.get(length, 0) for length in range(longest + 1))),
                closures=closures[id(problem.closures[course])],
                tracks=store.listed(tracks[course]),
                resources=store.listed(resources[course]),
                rivals=store.listed([course, *bits(problem.rivals[course])]),
                sharers=store.listed(problem.sharings[course]),
                time_terms=store.listed(number for number, term in terms.items() if not term.sees_rooms),
                room_terms=store.listed(number for number, term in terms.items() if term.sees_rooms),
                ties=store.listed(n for n, term in hard.items() if term.pairing in _TYING and not term.sees_rooms),
            )
            if seeing := {term.detail for term in hard.values() if term.sees_rooms}:
                kind_of = range(len(self._said.sites)) if seeing - {Detail.SITES} else self._said.sites
                kinds = {kind_of[room] + 1 for room in bits(union(self.domains.suitable[course]))}
                row.kinds, row.kind_of = store.listed(sorted(kinds)), store.table(kind_of)
            rows.append(row)
        return rows

    def _lessons(self) -> list[Lesson]:
        rows, cell = [], 0
        for course, cut in enumerate(self.cuts):
            pins = [self._rooms(course, self.domains.rooms(pin)) for pin in cut.pins]
            spares = [self._rooms(course, self.domains.suitable[course])] * cut.spare
            for number, options in enumerate([*pins, *spares]):
                rows.append(Lesson(course, cell, options, number < len(pins), word_of(self.problem.weeks.of[course])))
                cell += len(self.problem.courses[course].channels)
        return rows

    def _rooms(self, course: int, usable: Sequence[int]) -> int:
        """For each channel, its rooms: the cheapest first, and of those the smallest."""
        store, seats, lists = self._store, self.problem.seats, []
        priced = [term for number in self._of_course[course] if (term := self._terms[number]).prices != NONE]
        priced = [term for term in priced if term.test is Test.ALWAYS or term.times == store.times(store.week.all)]
        for channel, rooms in enumerate(usable):
            prices = tuple((term.prices, term.weight) for term in priced if term.channel in (NONE, channel))
            if (rooms, prices) not in self._options:
                keys = ((sum(store.lists[at + r] * weight for at, weight in prices), seats[r], r) for r in bits(rooms))
                self._options[rooms, prices] = store.listed(room for _, _, room in sorted(keys))
            lists.append(self._options[rooms, prices])
        return store.listed(lists)

    def _tracks(self) -> list[Track]:
        rivals, store, rows = self.problem.rivals, self._store, []
        for (courses, channels, weeks), track in self._said.tracks.items():
            every = mask_of(courses) if len(courses) > 1 else 0
            exclusive = not every or all(every & ~rivals[course] == 1 << course for course in courses)
            starting = store.cells(self.problem.week.size) if track in self._said.detailed else NONE
            rows.append(Track(store.listed(courses), channels, starting, exclusive, weeks))
        return rows

    def _run(self, goals: int) -> Run:
        problem, week, store = self.problem, self.problem.week, self._store
        days, rooms, tracks = len(week.days), problem.nowhere + 1, len(self._said.tracks)
        sites = [None, *self._said.site_numbers]
        return Run(
            days=days,
            slots=week.slots,
            stride=week.stride,
            rooms=rooms,
            nowhere=problem.nowhere,
            lessons=self.size,
            terms=len(self._terms),
            goals=goals,
            channels=self.channels,
            penalties=(tracks + len(problem.room_sharers) * rooms) * days * week.slots,
            room_penalties=tracks * days * week.slots,
            taken=2 * tracks * days,
            breaks=store.times(week.breaks),
            resumes=store.table(week.when_of(time, 0, 0).resumes for time in range(week.size)),
            sites=store.table(self._said.sites),
            travel=store.table(
                problem.journeys.get((a, b), 0) for a in sites[: None if problem.journeys else 1] for b in sites
            ),
            site_count=len(sites) * bool(problem.journeys),
            longest_journey=problem.longest_journey,
        )

    def _sizes(self, run: Run) -> dict[str, int]:
        """The journals hold all that the largest move can write. Pages of them that stay unused take no memory."""
        room_days = len(self.problem.room_sharers) * run.rooms * run.days
        writes = [(2 * len(self.problem.room_sharers) + 2) * len(course.channels) for course in self.problem.courses]
        for courses, _, _ in self._said.tracks:
            lessons = sum(self.cuts[course].size for course in courses)
            for course in courses:
                writes[course] += 4 + 2 * lessons
        journal = (MOST_MOVED + 1) * max(writes, default=0)
        return {
            **dict.fromkeys(["users", "holders"], room_days * run.slots),
            **dict.fromkeys(["mask_journal", "old_masks"], journal),
            **dict.fromkeys(["unsaved", "pending", "queue", "starts", "ends"], run.lessons),
            "journal": 2 * (journal + self._store.cell_count),
            "cells": self._store.cell_count,
            "state": run.taken + room_days,
            "penalties": run.penalties,
            "moves": MOST_MOVED + 1,
            "touched": run.terms,
            "days": run.days,
            "candidates": self.problem.week.size,
            "samples": SAMPLES,
            "counts": max(run.days, run.rooms),
        }
