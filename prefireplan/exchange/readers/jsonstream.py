"""Walk a JSON document one value at a time, so a large one is never held whole."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from prefireplan.exchange import limits
from prefireplan.exchange.errors import UnreadableFile

_SPACE = re.compile(r"[\s\x1e]*")
# Numbers stay as written: they are read later, like any other cell.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)


class JsonStream:
    def __init__(self, file: TextIO) -> None:
        self._file = file
        self._text = ""
        self._at = 0
        self._lines_passed = 0

    def peek(self) -> str:
        """The next character that is not space, or nothing at the end."""
        while True:
            space = _SPACE.match(self._text, self._at)
            self._at = space.end() if space else self._at
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                if len(self._text) - self._at > limits.ROW_CHARACTERS:
                    cause = f"damaged, or a feature is over {limits.ROW_CHARACTERS:,} characters"
                    raise self._fault(error.pos, cause) from None
                if not self._read_more():
                    raise self._fault(error.pos) from None
            except RecursionError:
                raise self._fault(self._at, "nested too deeply") from None
            else:
                # A number that ends with the buffer may go on in the next piece.
                if end + 2 < len(self._text) or not self._read_more():
                    self._at = end
                    return value

    def elements(self) -> Iterator[Any]:
        for _ in self._members("[", "]"):
            yield self.value()

    def keys(self) -> Iterator[str]:
        """The caller reads each key's value before asking for the next key."""
        for _ in self._members("{", "}"):
            if self.peek() != '"':
                raise self._fault(self._at)
            key = self.value()
            self._expect(":")
            yield key

    def _members(self, opening: str, closing: str) -> Iterator[None]:
        self._expect(opening)
        while self.peek() != closing:
            yield
            if self.peek() != closing:
                self._expect(",")
        self._expect(closing)

    def _expect(self, character: str) -> None:
        if self.peek() != character:
            raise self._fault(self._at)
        self._at += 1

    def _read_more(self) -> bool:
        more = self._file.read(limits.MEGABYTE)
        if more:
            self._lines_passed += self._text.count("\n", 0, self._at)
            self._text, self._at = self._text[self._at :] + more, 0
        return bool(more)

    def _fault(self, at: int, cause: str = "damaged or cut short") -> UnreadableFile:
        line = self._lines_passed + self._text.count("\n", 0, at) + 1
        return UnreadableFile(f"At line {line:,} the JSON is {cause}. Export the file again.")
