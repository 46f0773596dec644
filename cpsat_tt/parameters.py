"""Every number that steers the search. None of them changes what is valid or what is proved, and none is promised."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from attrs import field, frozen


@frozen
class Odds:
    """How often the local search draws each kind of move, in percent."""

    resplit: int = 20
    """A course's hours are cut anew, where they can be."""
    drop: int = 20
    """That takes the lesson away altogether."""
    slide: int = 15
    """A long lesson goes a little earlier or later, and pushes others ahead."""
    beside_a_rival: int = 50
    """A long lesson goes to where a rival's begins or ends, which on a fine grid a blind draw would seldom hit."""
    plain: int = 50
    """A move displaces no other lesson."""
    swap: int = 70
    """Otherwise it displaces one, and not a whole Kempe chain."""
    with_neighbours: int = 20
    """The rivals right beside a lesson go along with it, since parting them is what would cost."""
    each_neighbour: int = 70
    """Each of those does."""
    claim_room: int = 40
    """A move asks for a room, where rooms have costs. Where they have none, it is a quarter as often."""
    own_room: int = 70
    """The room that it asks for at its new time is the one that it has."""
    with_ties: int = 60
    """In a repair, a lesson takes along those that it is tied to."""
    rooms_by_lot: int = 10
    """In a repair, rooms are drawn. Otherwise the first channel would always take the room that the next needs."""


@frozen
class Breakout:
    """How a repair weighs violations."""

    least_weight: int
    step: int
    """What a broken term gains in each round."""
    fading: int
    """Rounds between two falls of all weights."""
    patience: int
    """Rounds for which a term may stay broken before all its lessons are placed anew."""


@frozen
class Reheating:
    """When the workers that do not anneal begin to."""

    begins: float
    """Of the time."""
    after: int
    """Neighbourhoods in a row without a gain."""
    left_out: float
    """The share of the fall in temperature that they skip."""


@frozen
class EventSearch:
    """How events and students are annealed. Odds are in percent, and weights in temperatures."""

    # An event's move.
    candidates: int = 20
    """Places that are drawn for an event in one go, since what it costs now is then worked out only once."""
    room_only: int = 15
    """The odds that it keeps its time."""
    any_room: int = 20
    """That at a new time it asks for any room."""
    own_room: int = 40
    """That it otherwise asks for its own, and not for the best that is vacant."""
    ejecting: int = 80
    """That it ejects those with which it would break a rule."""
    ejecting_any: int = 40
    """That it then also ejects those that make it too dear, unless its students follow it."""
    most_ejected: int = 4
    scanned: int = 25
    """The times among which one that is ejected takes the best."""

    # Broken rules.
    focus: int = 25
    """The odds that the event is one that breaks a rule, if any does."""
    repair_focus: int = 70
    """The same where nothing but a valid timetable is wanted."""
    period: int = 100
    """Events between two rounds."""
    least_weight: float = 10
    step: float = 3
    """What a rule gains in each round in which it is broken."""
    growth: float = 0.05
    """And this share of what it has gained."""
    patience: int = 400
    """So many rounds without a valid timetable add as much again to the step."""
    fading: float = 5e-5
    """The share of their gains that all rules lose in a round."""

    # Students.
    following: int = 85
    """The odds that an event's students change sections as a part of its move, to avoid the clashes that it brings."""
    most_following: int = 120
    alternatives: int = 8
    """The better sections that each of those tries to get into."""
    exchanges: int = 40
    """The students of such a section with whom they try to change places."""
    student_tries: float = 0.5
    """Moves of a request by itself, for each time that an event is drawn."""
    relieving: int = 20
    """The odds that such a move looks for a way out of a clash, and is not drawn by lot."""
    student_warmth: float = 0.5
    """Students are annealed at this share of the temperature."""
    cohesion: float = 5
    """How strongly those who share sections are kept together."""


@frozen
class Parameters:
    """A size counts courses, unless it says placements. Work is in steps of the local search, for each lesson."""

    without: frozenset[str] = frozenset()
    """The operators that are left out, by name."""

    # The time of a run.
    stage_share: float = 0.6
    """Of the time left, for a stage that others follow."""
    sketch_share: float = 0.9
    """Of a stage's time on a fine grid, for the search in coarser steps."""
    evening: float = 0.01
    """For evening out the sizes of sections, at the end."""
    longest_task: float = 0.1
    """Of the time left, the most for a block's first try, a relaxation or a hardening."""
    largest_model: int = 3_000_000
    """Steps of building, each a variable or a constraint. A larger model would not fit an office's computer."""
    largest_model_of_events: int = 300_000
    """The same for improving a timetable with patterns or students. A larger one only takes memory."""
    least_building: float = 0.3
    """Such a model may take so many seconds to build, and as long again as it may be solved."""

    # The scheduler. The first ten are each family's share of the work, as against the others'.
    restarts: float = 1
    filling: float = 0.5
    annealing: float = 4
    times_first: float = 5
    hardening: float = 1.5
    neighbourhoods: float = 1
    blocks: float = 1.5
    capped_blocks: float = 0.4
    insertion: float = 0.4
    relaxation: float = 0.7
    waning: float = 2
    """A family that has never paid keeps 1 / (1 + waning)² of its share."""
    memory: float = 0.95
    """What each task leaves of its operator's record."""
    exploring: float = 0.15
    """Each operator is drawn as if it had paid this share of its family's best more."""

    # Repair.
    restart_work: int = 150
    """Of the first try at a timetable, for each time of the week."""
    event_restart_work: int = 3000
    """The same for each option of an event."""
    restart_growth: int = 3
    """Each round has so many times that work more."""
    hardening_work: int = 600
    """For each time of the week."""
    breakouts: tuple[Breakout, ...] = (
        Breakout(least_weight=10, step=1, fading=100, patience=20),
        Breakout(least_weight=3, step=3, fading=300, patience=200),
        Breakout(least_weight=3, step=3, fading=50, patience=20),
    )
    """Repairs take them in turn, since no one of them suits all hard instances."""

    # Annealing.
    odds: Odds = Odds()
    events: EventSearch = EventSearch()
    first_run_work: int = 2000
    run_growth: float = 5
    """Each run is so many times as long as the last."""
    last_run_ends: float = 0.92
    """Of the time. Neighbourhoods then take its result to the bottom of its valley."""
    last_linear_run_ends: float = 0.2
    """The same where the relaxation is strong, and exact neighbourhoods gain far more than a longer run."""
    run_slack: float = 0.15
    """Of the gap. A result that is worse by less is taken, since its valley may have a deeper bottom."""
    reheating: Reheating = Reheating(begins=0.45, after=50, left_out=0.4)
    reheating_of_events: Reheating = Reheating(begins=0.15, after=0, left_out=0)
    rooms_work: int = 15_000
    """To anneal the rooms of a timetable that was found without regard to them."""
    sampling_work: int = 500
    """To reach a valley, and as much again to measure its slopes."""
    taken_at_first: float = 0.3
    """The share of the uphill moves that the first temperature takes."""
    taken_at_last: float = 1e-4
    widest_fall: float = 45
    """The last temperature is at least the first divided by this."""
    events_hot: float = 0.6
    """The first temperature for events, as a share of what one costs in a timetable that is drawn by lot."""
    events_fall: float = 90
    coldest: float = 0.15
    """For events, in units of the goal. Their last descent ends there."""
    last_descent: float = 0.02
    """Of a run's work, for going only downhill at its end."""

    # Neighbourhoods.
    first_sizes: dict[str, int] = field(
        factory=lambda: {"rivals": 8, "cohorts": 8, "one day": 40, "two days": 25, "three days": 15}
    )
    first_room_sizes: dict[str, int] = field(factory=lambda: {"room mates": 10, "rooms only": 30})
    """Of those that are added where rooms have costs."""
    largest_resectioning: int = 10_000
    """Of a subject whose students are placed anew: those times its sections. With its times free, a tenth."""
    first_uncapped_size: int = 12
    growing: float = 1.04
    """A size grows so much when its neighbourhood is solved."""
    shrinking: float = 0.88
    """And shrinks so much when it is not. The two balance when three in four are solved."""
    repair_seconds: dict[str, float] = field(factory=lambda: {"core": 0.07, "sat": 0.15, "lp": 0.3})
    """For CP-SAT, by how it reasons."""
    rooming_seconds: float = 2
    """For CP-SAT to give out a day's rooms where the greedy way fails."""
    stalled: int = 150
    """So many in a row without a gain give each as much time again, and let huge blocks be tried."""
    most_patience: float = 4
    """But none gets more than so many times its time."""
    any_term: float = 0.3
    """How often one starts from a term that is drawn without regard to its cost."""
    sideways: float = 0.1
    """What a move of equal cost pays, where a gain pays 1."""
    kick_after: int = 15
    """So many without a gain, and lessons are forced to move."""
    kick_slack: float = 0.03
    """Of the gap, how far above the best value that may lead on average."""

    # Blocks and the relaxation.
    first_courses: int = 14
    first_block: int = 1500
    """Terms that share courses start in one block, up to `first_courses` and this many placements."""
    huge_block: int = 10_000
    """Placements."""
    most_with_intervals: int = 5000
    """Placements. Above it, intervals and patterns beside the placements only slow the search."""
    first_tries: float = 0.08
    """Of the work left, for the first tries of all blocks."""
    least_block_seconds: float = 0.1
    single_seconds: float = 1
    """For a maximum that is solved alone."""
    decided_a_second: int = 8000
    """Placements, in the first try to decide whether a component has a timetable."""
    block_retry: float = 2.5
    """Each try is so many times as long as the last."""
    worth_a_try: float = 0.1
    """The share of its block's gap that a try must close to have paid."""
    insertion_seconds: float = 0.5
    insertion_reach: int = 2
    """How often an insertion that fails is tried again, with more courses free and twice the time."""
    largest_insertion: int = 2000
    """Placements, for such a try."""
    largest_relaxation: int = 60_000
    """Placements, and rows that tie patterns to terms."""
    iterations: int = 4000
    """The most for one relaxation."""


IN_FORCE = ContextVar("parameters", default=Parameters())  # noqa: B039


@contextmanager
def in_force(parameters: Parameters) -> Iterator[None]:
    """For the runs that begin in this block. Tests and benchmarks use it."""
    token = IN_FORCE.set(parameters)
    try:
        yield
    finally:
        IN_FORCE.reset(token)
