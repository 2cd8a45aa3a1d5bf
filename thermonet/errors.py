"""The one error that users meet, and the pieces that its messages are made of."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

_EXCERPT_WIDTH = 100
_MOST_CHOICES_LISTED = 16


@dataclass(frozen=True)
class Location:
    """A place in a user's file. `line` and `column` count from 1; `text` is the whole line."""

    file: str
    line: int
    column: int
    text: str

    def excerpt(self) -> str:
        """The line with a caret under the column, cut to a terminal's width."""
        start = max(0, self.column - 1 - _EXCERPT_WIDTH // 2)
        if len(self.text) <= _EXCERPT_WIDTH:
            start = 0
        shown = self.text[start : start + _EXCERPT_WIDTH].replace("\t", " ")
        margin = " " * len(str(self.line))
        return f"  {self.line} | {shown}\n  {margin} | {' ' * (self.column - 1 - start)}^"


class ThermonetError(Exception):
    """Any error that a user can cause. The message names the cause and, if known, the cure."""

    def __init__(self, message: str, location: Location | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.location = location

    def __str__(self) -> str:
        if self.location is None:
            return self.message
        place = self.location
        return f"{place.file}, line {place.line}: {self.message}\n{place.excerpt()}"


@contextmanager
def located(location: Location | None) -> Iterator[None]:
    """Give `location` to any error raised inside that has no more exact one."""
    try:
        yield
    except ThermonetError as error:
        error.location = error.location or location
        raise


def near_miss(name: object, choices: Iterable[object]) -> str | None:
    """The choice that `name` is most likely a misspelling of."""
    by_lower_case = {str(choice).lower(): str(choice) for choice in choices}
    matches = get_close_matches(str(name)[:100].lower(), by_lower_case, n=1, cutoff=0.65)
    return by_lower_case[matches[0]] if matches else None


def unknown(what: str, name: object, choices: Iterable[object]) -> ThermonetError:
    """An error for a wrong name, with the nearest right one and the choices if they are few."""
    names = sorted({str(choice) for choice in choices})
    message = f"Unknown {what} {brief(name)}."
    if match := near_miss(name, names):
        message += f" Did you mean {match!r}?"
    if names and (len(names) <= _MOST_CHOICES_LISTED or not match):
        more = ", ..." if len(names) > 4 * _MOST_CHOICES_LISTED else "."
        message += f" Choose from: {', '.join(names[: 4 * _MOST_CHOICES_LISTED])}{more}"
    return ThermonetError(message)


def brief(value: object) -> str:
    """A user's value, quoted and short enough for a message."""
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "..."


def counted(number: int, noun: str) -> str:
    """'1 row', '8,760 rows'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
