"""The duals at a point, by name and in the order of the user's own rows."""

from dataclasses import dataclass

import numpy as np

from nondom import _core
from nondom._arrays import Arrays
from nondom._sources import Source
from nondom._sources.common import RowDuals


@dataclass
class Duals:
    by_name: dict[str, float]
    side: str | None
    of_rows: RowDuals


def in_terms_of(source: Source, duals: _core.Duals, objective: str) -> Duals:
    """A constraint that became an objective gets the dual of that objective's cap."""
    rows, objectives = duals.rows, source.program.objectives
    is_named = np.ones(len(rows), dtype=np.bool_)
    is_maximised = False
    if isinstance(source.recipe, Arrays):
        is_maximised = source.recipe.objectives[objectives.index(objective)].is_maximised
        rows *= source.recipe.rows.scales
        for own, cap in zip(source.recipe.objectives, duals.caps, strict=True):
            if own.row is not None:
                rows[own.row], is_named[own.row] = cap, False
    caps = [cap for name, cap in zip(objectives, duals.caps, strict=True) if name != objective]
    pairs = zip(duals.names(source.program), caps + rows.tolist(), [True] * len(caps) + is_named.tolist(), strict=True)
    by_name = {name: dual for name, dual, is_kept in pairs if is_kept}
    of_caps = dict(zip(objectives, duals.caps, strict=True))
    return Duals(by_name, duals.side, RowDuals(rows, duals.reduced_costs, of_caps, is_maximised))
