"""Everything that a flow test's page and its printed report show."""

from typing import Any

from calcs.store import current_policy
from prefireplan.water.models import FlowTest
from prefireplan.water.ratings import valid_tests


def flowing_labels(test: FlowTest) -> dict[str, str]:
    """A1, A2… for each flowing hydrant's number as it was typed, in the order given."""
    numbers = dict.fromkeys(row["hydrant"] for row in test.outlets)
    return {number: f"A{position}" for position, number in enumerate(numbers, 1)}


def report_context(test: FlowTest) -> dict[str, Any]:
    result, labels = test.result(current_policy()), flowing_labels(test)
    rating = valid_tests().filter(hydrant=test.hydrant).first() if test.hydrant else None
    return {
        "test": test,
        "result": result,
        "outlets": [
            {**row, "label": labels[row["hydrant"]], "gpm": gpm}
            for row, gpm in zip(test.outlets, result.outlet_gpm, strict=True)
        ],
        "rating_test": rating if rating != test else None,
    }
