"""What a field of the kernel's records can hold."""

from typing import Annotated

Mask = Annotated[int, "a day's slots as bits: one word, or four where a day has more than 62 slots"]
Listed = Annotated[int, "the position of a list in `lists`, where its length stands first"]
Lookup = Annotated[int, "the position in `lists` of a table's first value"]
Times = Annotated[int, "the position in `masks` of a mask for each day"]
Cell = Annotated[int, "a position in `cells`"]
Small = Annotated[int, "of 32 bits"]
Tiny = Annotated[int, "of 16 bits"]

NONE = -1
