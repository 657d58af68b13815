"""The pump chart for one FDC. Pure Python: no Django, no I/O."""

from calcs.hydraulics.hose import AttackLine, Lay

from .build import cell_working, pump_chart
from .chart import Cell, Chart, Column, Gap, Headline, Note, Row, Run, RunCell, Table
from .inputs import Building, ChartInputs, Package, Sprinklers, Standpipe
from .lays import suggest_lay

__all__ = [
    "AttackLine", "Building", "Cell", "Chart", "ChartInputs", "Column", "Gap", "Headline", "Lay",
    "Note", "Package", "Row", "Run", "RunCell", "Sprinklers", "Standpipe", "Table",
    "cell_working", "pump_chart", "suggest_lay",
]  # fmt: skip
