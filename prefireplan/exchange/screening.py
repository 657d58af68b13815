"""Hydrant layers hold other things too: valves, landing zones, and hydrants not yet built."""

import re
from collections.abc import Sequence

from prefireplan.exchange.cells.text import squash
from prefireplan.exchange.errors import Problem
from prefireplan.exchange.report import Item, Report

_TYPE_HEADING = re.compile("(feature|asset|point|sub)?(type|category)|layer|symbol|assetgroup")
_NAME_HEADING = re.compile("(asset|feature)?(name|title|label|desc|description)")
_OTHER_TYPE = re.compile(r"(\w+ )?(valve|meter|manhole|blow ?-?off|catch basin|fitting)s?", re.I)
_OTHER_PLACE = re.compile(r"\b(landing zone|heli ?(pad|port|spot)|staging area|knox box)\b", re.I)
_ONLY_NEAR = re.compile(r"hyd|@|\b(at|by|near|across|behind|beside|opposite|front|next|of)\b", re.I)
_NOT_THERE = re.compile(r"(proposed|abandoned|removed|future)\b(.*\bhydrant)?", re.IGNORECASE)


class Screen:
    def __init__(self, columns: Sequence[str]) -> None:
        self._labels = [
            (place, column, bool(_TYPE_HEADING.fullmatch(word)))
            for place, column in enumerate(columns)
            if _TYPE_HEADING.fullmatch(word := squash(column)) or _NAME_HEADING.fullmatch(word)
        ]

    def check(self, item: Item, cells: Sequence[str], report: Report) -> None:
        for place, column, is_type in self._labels:
            if not 0 < len(cell := cells[place]) < 100:
                continue
            other = (is_type and _OTHER_TYPE.fullmatch(cell)) or _OTHER_PLACE.search(cell)
            if other and not _ONLY_NEAR.search(cell):
                item.outcome = "rejected"
                reason = f"This is a {other[0].lower()}, not a hydrant."
                report.problems.append(Problem("rejected", reason, item.row, column))
                return
            if (absent := _NOT_THERE.fullmatch(cell)) and "in_service" not in item.values:
                item.values.update(in_service=False, out_reason=absent[1].capitalize())
                reason = f"The hydrant is {absent[1].lower()}, so it is marked out of service."
                report.problems.append(Problem("warning", reason, item.row, column))
