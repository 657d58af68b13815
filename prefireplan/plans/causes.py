"""Why a pump chart changed: the inputs that differ, as clauses to follow "because"."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from calcs.charts import ChartInputs, Lay
from calcs.hydraulics.policy import describe
from calcs.hydraulics.results import num

_BUILDING = {
    "floors": ("the floors", ""),
    "basements": ("the basements", ""),
    "story_height_ft": ("the story height", " ft"),
}
_SYSTEM = {
    "rated_psi": ("the rating", " psi"),
    "system_psi": ("the standing pressure", " psi"),
    "lowest_floor": ("the lowest floor served", ""),
    "highest_floor": ("the highest floor served", ""),
    "head_psi": ("the head pressure", " psi"),
    "k": ("the K-factor", ""),
    "placard_gpm": ("the placard's flow", " gpm"),
    "placard_psi": ("the placard's pressure", " psi"),
    "standpipe_class": ("the class", ""),
    "riser_in": ("the riser size", " in"),
    "valve_psi": ("the reducing valves' setting", " psi"),
}


def causes(old: ChartInputs, new: ChartInputs) -> list[str]:
    found = [
        *_lay(old.supply, new.supply),
        *_values(old, new, {"posted_psi": ("the posted pressure", " psi")}),
        *_values(old.building, new.building, _BUILDING),
        *_systems(old, new),
    ]
    if old.packages != new.packages and old.standpipes and new.standpipes:
        found.append("the hose packages changed")
    if old.policy != new.policy:
        now = [phrase for phrase in describe(new.policy) if phrase not in describe(old.policy)]
        found.append(f"policy is now {'; '.join(now)}" if now else "policy changed")
    return list(dict.fromkeys(found))


def _lay(old: Lay | None, new: Lay | None) -> Iterator[str]:
    if old is None or new is None or old == new:
        return
    if replace(old, length_ft=new.length_ft) == new:
        yield f"the lay went from {num(old.length_ft)} to {num(new.length_ft)} ft"
    else:
        yield f"the lay went from {old.words} to {new.words}"


def _systems(old: ChartInputs, new: ChartInputs) -> Iterator[str]:
    before, after = ({s.key: s for s in (*one.sprinklers, *one.standpipes)} for one in (old, new))
    if before.keys() != after.keys():
        yield "it feeds other systems"
    for key in sorted(before.keys() & after.keys()):
        yield from _values(before[key], after[key], _SYSTEM)
        for name, thing in (
            ("fire_pump", "a working fire pump"),
            ("reducing_valves", "reducing valves"),
        ):
            has = bool(getattr(after[key], name, False))
            if has != bool(getattr(before[key], name, False)):
                yield f"it {'now has' if has else 'no longer has'} {thing}"


def _values(old: object, new: object, labels: dict[str, tuple[str, str]]) -> Iterator[str]:
    for name, (label, unit) in labels.items():
        was, now = getattr(old, name, None), getattr(new, name, None)
        if was != now:
            yield f"{label} went from {_shown(was)} to {_shown(now)}{'' if now is None else unit}"


def _shown(value: Any) -> str:
    return "unknown" if value is None else value if isinstance(value, str) else num(value)
