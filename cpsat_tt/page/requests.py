"""What the scripts of several screens send. Each screen has its other requests beside its actions."""

from collections.abc import Sequence
from typing import Annotated

from attrs import frozen

from cpsat_tt.data.instance import Order
from cpsat_tt.page.uploads import Upload
from cpsat_tt.validation.fields import Between, Items

Index = Annotated[int, Between(0, 1_000_000)]
Seconds = Annotated[float, Between(1, 86_400)]


@frozen(kw_only=True)
class Request:
    revision: int = 0
    """That of the state which the page was showing."""
    confirmed: bool = False
    """Whether the losses that it brings have been seen."""


@frozen(kw_only=True)
class Files(Request):
    files: Annotated[Sequence[Upload], Items(0, 50)] = ()
    skip_unsupported: bool = False


@frozen(kw_only=True)
class Search(Request):
    """What it does not say is as the work has it."""

    objectives: Order | None = None
    time_limit: Seconds | None = None
