"""What programs may rely on. A line of surface.txt is never changed or removed; a new one is a new promise."""

import argparse
import inspect
from pathlib import Path

import cpsat_tt as tt
from cpsat_tt.cli import parser


def parameters(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"{name} {place} {parameter.name}{default}"


def library():
    for name in tt.__all__:
        thing = getattr(tt, name)
        yield name
        if not (inspect.isclass(thing) and issubclass(thing, Warning)):
            yield from parameters(name, thing)
        yield from (f"{name}.{key}" for key, member in vars(thing).items() if isinstance(member, property))


def command_line():
    (commands,) = (action for action in parser()._actions if isinstance(action, argparse._SubParsersAction))
    for name, command in commands.choices.items():
        for action in command._actions:
            yield from (f"cpsat-tt {name} {word}" for word in action.option_strings or [action.metavar])


def test_the_public_surface_is_what_was_promised():
    promised = Path(__file__).with_name("surface.txt").read_text().splitlines()
    assert {*library(), *command_line()} == set(promised)
