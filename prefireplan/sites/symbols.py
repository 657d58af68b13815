"""The symbols that staff can place: each is a small picture and a word, so none needs a key."""

from typing import NamedTuple


class Symbol(NamedTuple):
    name: str
    word: str
    # Stroked, unfilled SVG path data in a square 12 units wide.
    glyph: str


SYMBOLS = {
    "fdc": Symbol("FDC", "FDC", "M6 11V6.5L2.5 3M6 6.5L9.5 3M1 4.5L4 1.5M8 1.5L11 4.5"),
    "riser": Symbol("Riser", "RISER", "M4 11V1M1.5 3.5L4 1L6.5 3.5M4 7.5H10M10 5.5V9.5"),
    "valve": Symbol("Control valve", "VALVE", "M1 5V11L11 5V11ZM6 8V2M3.5 2H8.5"),
    "pump": Symbol("Fire pump", "PUMP", "M5 2A4 4 0 1 0 9 6V5H11.5V2ZM5 5.5V6.5M1.5 11H8.5"),
    "key_box": Symbol("Key box", "KEY", "M5.5 6A2.4 2.4 0 1 1 5.5 5.9H11.5V9M9 6V8.5"),
    "alarm": Symbol("Alarm panel", "ALARM", "M1.5 9H10.5L9 7V4.5A3 3 0 0 0 3 4.5V7ZM5 11H7"),
    "gas": Symbol("Gas shutoff", "GAS", "M6 1C7 4 10 5 9.5 8A3.5 3.3 0 0 1 2.5 8L3 4.5L5 6Z"),
    "electric": Symbol("Electric shutoff", "ELEC", "M7.5 1L2.5 7H6L4.5 11L9.5 5H6Z"),
    "water": Symbol("Water shutoff", "WATER", "M6 1L9 6A3.4 3.4 0 1 1 3 6Z"),
    "stairs": Symbol("Stairs", "STAIR", "M1 10.5H4V7.5H7V4.5H10V1.5H11.5"),
    "elevator": Symbol("Elevator", "ELEV", "M3 4.5L6 1L9 4.5ZM3 7.5L6 11L9 7.5Z"),
    "roof": Symbol("Roof access", "ROOF", "M1 5L6 1L11 5M4 5.5V11.5M8 5.5V11.5M4 7H8M4 9.8H8"),
    "hazard": Symbol("Hazard", "HAZARD", "M6 1L11.5 11H0.5ZM6 5V7.3M6 9V9.2"),
    "solar": Symbol("Solar", "SOLAR", "M3 2.5H11.5L9 9.5H0.5ZM1.8 6H10.2M7.2 2.5L4.8 9.5"),
    "truss": Symbol("Truss", "TRUSS", "M0.5 9.5L6 2.5L11.5 9.5ZM3.2 6L6 9.5L8.8 6"),
    "door": Symbol("Entrance", "ENTRY", "M6 1.5H10.5V10.5H6M1 6H7.5M5 3.8L7.5 6L5 8.2"),
    "street": Symbol("Street", "STREET", "M1 2.5H11M1 9.5H11M1 6H3.5M8.5 6H11M5.5 6H6.5"),
    "label": Symbol("Text label", "", "M2 2H10M6 2V10.5"),
}  # fmt: skip
# A symbol of these kinds stands for a record, and takes its words from it.
RECORD_KINDS = ("fdc", "hazard")
# The symbols that a building's own text can put on a side, and the field that holds the text.
DESCRIBED = {
    "key_box": "key_box",
    "alarm": "alarm_panel",
    "gas": "gas_shutoff",
    "electric": "electric_shutoff",
    "water": "water_shutoff",
}
MAX_LABEL = 30
MAX_SYMBOLS = 60


def wording(kind: str, label: str) -> str:
    """What a placed symbol says: staff's note follows its word, as in STAIR 2."""
    if kind in ("label", "street"):
        return label or SYMBOLS[kind].word
    return f"{SYMBOLS[kind].word} {label}".strip()
