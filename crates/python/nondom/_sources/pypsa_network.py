"""A PyPSA network, through its linopy model."""

from collections.abc import Mapping
from typing import Any

from nondom._arrays import Numbers
from nondom._sources import linopy_model
from nondom._sources.common import Reading
from nondom.errors import InputError


def read(network: Any, objectives: Mapping[str, Any] | None) -> Reading:
    model = getattr(network, "model", None)
    if model is None:
        raise InputError("the PyPSA network has no model yet; call n.optimize.create_model() first")
    if objectives is not None:
        objectives = {name: model if given is network else given for name, given in objectives.items()}
    arrays, write_to_model = linopy_model.read(model, objectives)

    def write(values: Numbers, is_proven: bool) -> None:
        if network.model is not model or write_to_model is None:
            raise InputError("the network has a new model since it was solved, so the plan does not fit it")
        write_to_model(values, is_proven)
        network.optimize.assign_solution()
        network.optimize.post_processing()

    return arrays, write
