"""What the operator should read under a table."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from calcs.hydraulics.checks import exact
from calcs.hydraulics.elevation import floor_name, stories_up, story_height
from calcs.hydraulics.hose import MAX_LINES, Lay
from calcs.hydraulics.pipes import PIPE_PSI_PER_FT
from calcs.hydraulics.policy import HANDLINE_WORKING_PSI
from calcs.hydraulics.quantities import show_inches
from calcs.hydraulics.results import as_gpm, as_psi, num
from calcs.hydraulics.standpipes import NEW_OUTLETS_SINCE, outlet_limit

from .chart import Column, Note
from .columns import Answer, Spec, answers, sprinkler_flow, sprinkler_specs, standpipe_specs
from .setting import Setting, floors_served, supported

Filled = Sequence[tuple[Spec, Column, dict[int, Answer]]]


def table_notes(kind: str, filled: Filled, setting: Setting) -> tuple[Note, ...]:
    notes = [*_blocked(filled), *_over_limit(kind, filled, setting), *_held(filled, setting)]
    if kind == "standpipe":
        notes += _standpipe_notes(filled, setting)
    return tuple(notes)


def _listed(names: Iterable[str]) -> str:
    """Package names hold commas of their own."""
    return "; ".join(names)


def _with_status(spec: Spec, found: dict[int, Answer], status: str) -> dict[int, Answer]:
    return {f: a for f, a in found.items() if a.order.status == status and f not in spec.blocked}


def _working_everywhere(filled: Filled) -> list[str]:
    return [
        column.name
        for spec, column, found in filled
        if not (spec.blocked or column.outlet_over_limit or _with_status(spec, found, "over_limit"))
    ]


def _blocked(filled: Filled) -> Iterator[Note]:
    stopped = [spec for spec, _, _ in filled if spec.blocked]
    if not stopped:
        return
    least = min(psi for spec in stopped for psi in spec.blocked.values())
    sentence = (
        f"Reducing valves give {as_psi(least)}, so no pump pressure will supply: "
        f"{_listed(spec.name for spec in stopped)}."
    )
    if len(stopped) == len(filled):
        found = min(filled, key=lambda each: each[0].outlet_psi or 0)[2]
        most = max(answer.order.pump_at_psi for answer in found.values())
        sentence += f" Pump {as_psi(most)}, tell command, and use a lower-pressure nozzle."
    yield Note("blocked", sentence, urgent=True)


def _over_limit(kind: str, filled: Filled, setting: Setting) -> Iterator[Note]:
    over = {i: _with_status(spec, found, "over_limit") for i, (spec, _, found) in enumerate(filled)}
    needs = [a.order.needed_psi for cells in over.values() for a in cells.values()]
    if not needs:
        return
    limit = setting.terms.limit
    sentence = f"Over the limit: pump {as_psi(limit.psi)}, no more, and tell command."
    yield Note("over_limit", sentence, urgent=True)

    def fixes(count: int) -> str:
        return "every such figure" if count == len(needs) else "some of these figures"

    remedies = []
    if kind == "standpipe" and (names := _working_everywhere(filled)):
        remedies.append(f"These work on every floor: {_listed(names)}.")
    if count := _fixed_by_another_line(kind, over, setting):
        size, inlets = show_inches(max(setting.lay.lines)), setting.inputs.inlets
        through = " through a siamese" if inlets and inlets <= len(setting.lay.lines) else ""
        remedies.append(f"Another {size} in supply line{through} brings {fixes(count)} in range.")
    if limit.source == "hose" and (count := sum(psi <= limit.rating_psi for psi in needs)):
        hose = "High-pressure hose"
        if limit.hose_psi < HANDLINE_WORKING_PSI and max(setting.lay.lines) > 3:
            hose = "Supply hose with a higher working pressure"
        remedies.append(f"{hose} brings {fixes(count)} in range.")
    if limit.assumed:
        remedies.append("The rating is assumed: verify it, as the system may take more.")
    if not remedies:
        remedies.append(
            "No other package or supply line is enough: expect a weak stream."
            if kind == "standpipe"
            else "Another supply line is not enough: back the sprinklers up with hose lines."
        )
    yield Note("what_would_work", " ".join(remedies), urgent=True)


def _fixed_by_another_line(kind: str, over: dict[int, dict[int, Answer]], setting: Setting) -> int:
    lay = setting.lay
    if len(lay.lines) == MAX_LINES:
        return 0
    wider = replace(setting, lay=Lay((*lay.lines, max(lay.lines)), lay.length_ft))
    specs = standpipe_specs(wider) if kind == "standpipe" else sprinkler_specs(wider)
    again = {index: answers(specs[index], wider) for index, cells in over.items() if cells}
    return sum(again[i][f].order.status != "over_limit" for i in again for f in over[i])


def _held(filled: Filled, setting: Setting) -> Iterator[Note]:
    terms = setting.terms
    gets, at_limit = [], []
    for spec, column, found in filled:
        held = [answer.order.fdc_psi for answer in _with_status(spec, found, "held").values()]
        at_limit += held + [
            a.order.fdc_psi for a in _with_status(spec, found, "over_limit").values()
        ]
        if held:
            gets.append(f"{as_psi(max(min(held), Fraction()))} with {column.name}")
    if gets:
        yield Note("held", f"Held at {as_psi(terms.limit.psi)}, the FDC gets {_listed(gets)}.")
    if terms.system_psi is not None and any(psi <= terms.system_psi for psi in at_limit):
        sentence = (
            f"The system stands at {as_psi(terms.system_psi)}. Where the FDC gets no more than "
            "that, no water enters until the system's pressure falls."
        )
        yield Note("no_water_enters", sentence, urgent=True)


def _standpipe_notes(filled: Filled, setting: Setting) -> Iterator[Note]:
    inputs, policy = setting.inputs, setting.inputs.policy
    if gpm := sprinkler_flow(inputs):
        sentence = f"This FDC also feeds sprinklers: these figures allow {as_gpm(gpm)} for them."
        yield Note("combined", sentence)
    if setting.terms.valve_psi is not None:
        which = "posted" if inputs.posted_psi else "calculated"
        sentence = (
            f"Reducing valves need the {which} {as_psi(setting.terms.valve_psi)} at the FDC, "
            "whichever floor is in use."
        )
        yield Note("reducing_valves", sentence)
    per_story = exact(PIPE_PSI_PER_FT) * story_height(inputs.building.story_height_ft, policy)
    for pipe in supported(inputs):
        limit, floors = outlet_limit(pipe.year, policy), floors_served(pipe, inputs.building)
        if pipe.year is not None and pipe.year < NEW_OUTLETS_SINCE:
            sentence = (
                f"{pipe.name} dates from {pipe.year}: its outlets may be built for only "
                f"{as_psi(policy.old_outlet_psi)}, and limited to {num(limit)}."
            )
            yield Note("old_outlets", sentence, system=pipe.key)
        at_fdc = max(found[floors[-1]].order.fdc_psi for _, _, found in filled)
        lowest = at_fdc - per_story * stories_up(floors[0])
        if not pipe.has_valves and lowest > limit:
            sentence = (
                f"While floor {floor_name(floors[-1])} is supplied, the outlet on floor "
                f"{floor_name(floors[0])} can see {as_psi(lowest, 0)}, over its {num(limit)}. "
                "No reducing valves are on record: gate the low outlets."
            )
            yield Note("lowest_outlet", sentence, system=pipe.key)
    for pipe in inputs.standpipes:
        if pipe.standpipe_class == "II":
            yield Note("class_ii", f"{pipe.name} is class II: do not use it.", system=pipe.key)
