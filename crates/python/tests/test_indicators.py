"""Indicators against moocore on dense samples, the figures, and a model's arrays."""

import itertools
import pickle

import moocore
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import milp

import nondom
from plans import HEATING, solve


def random_front(seed, count, integers):
    """The second objective is maximised."""
    random = np.random.default_rng(seed)
    costs, matrix = random.integers(-9, 10, (count, 8)), random.integers(0, 9, (5, 8))
    kinds = np.arange(8) < integers
    model = nondom.Model(costs, integrality=kinds, bounds=(0, 2), constraints=(matrix, None, matrix.sum(axis=1)))
    return solve(model, sense={"z2": "max"})


def mixes(front, steps):
    """Points of each piece that owe nothing to `sample`: a grid over each triangle of a fan."""
    points = [front.vertices]
    for piece in front.pieces:
        for corners in [piece] if len(piece) < 3 else [piece[[0, k, k + 1]] for k in range(1, len(piece) - 1)]:
            count = steps if len(corners) == 3 else 40 * steps
            cuts = np.array(list(itertools.combinations_with_replacement(range(count + 1), len(corners) - 1)))
            if len(corners) > 1:
                points.append(np.diff(cuts, prepend=0, append=count) / count @ corners)
    return np.concatenate(points)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("count", "integers"), [(2, 0), (2, 3), (3, 0), (3, 3), (3, 8), (4, 2), (5, 8)])
def test_the_indicators_agree_with_moocore(seed, count, integers):
    front = random_front(seed, count, integers)
    directions = {"maximise": [sense == "max" for sense in front.sense.values()]}
    worse = np.where(directions["maximise"], -1, 1)
    points = front.sample(30) + worse * np.random.default_rng(seed).random((1, count))
    score = front.score(points)
    reference, dense = list(score.reference.values()), front.sample(50_000)
    assert score.igd == pytest.approx(moocore.igd(points, dense, **directions), rel=5e-3)
    assert score["igd_plus"] == pytest.approx(moocore.igd_plus(points, dense, **directions), rel=5e-3)
    if count < 4 and integers < 8:
        dense = mixes(front, 60)
    dense = np.concatenate([dense, front.vertices])
    slack = 1e-9 if integers == 8 else [0, 0, 1e-3, 1e-2, 5e-2][count]
    volume, sampled = front.hypervolume(reference), moocore.hypervolume(dense, ref=reference, **directions)
    assert (1 - 1e-9) * sampled <= volume <= (1 + slack) * sampled
    assert score.hypervolume_ratio * volume == pytest.approx(moocore.hypervolume(points, ref=reference, **directions))
    lead = score.epsilon - moocore.epsilon_additive(points, dense, **directions)
    assert -1e-9 <= lead <= slack * np.ptp(front.vertices, axis=0).max() and not len(score.beyond)


def test_points_come_as_an_array_a_frame_or_a_file(heating, tmp_path):
    points = heating.sample(9) - np.eye(9, 2, -3)
    frame = pd.DataFrame(points[:, ::-1], columns=heating.objectives[::-1])
    frame.to_csv(tmp_path / "points.csv")
    scores = [heating.score(own) for own in (points, frame, tmp_path / "points.csv")]
    assert len({own.igd for own in scores}) == 1
    assert all(own.beyond.tolist() == points[3:5].tolist() and own.beyond_rows.tolist() == [3, 4] for own in scores)
    assert heating.score(heating).hypervolume_ratio < 1
    assert heating.hypervolume(scores[0].reference) == heating.hypervolume()
    for call, cause in [
        (lambda: heating.score(np.ones((4, 3))), "a column for each of cost, co2"),
        (lambda: heating.score([]), "no point"),
        (lambda: heating.score(points, reference=[0, 0]), "better than the reference"),
        (lambda: heating.hypervolume({"cost": 1}), "for each of 2 objectives"),
        (lambda: heating.sample(-1), "none below 0"),
        (lambda: heating.sample(10**9), "at most"),
    ]:
        with pytest.raises(nondom.InputError, match=cause):
            call()


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def drawn(line):
    return {tuple(row) for row in line.get_xydata().tolist() if not np.isnan(row[0])}


def test_a_figure_has_its_axes_its_units_and_its_legend(heating, hard_model):
    axes = heating.plot(x="co2", units={"cost": ("k€", 1000)}, color_by="integers")
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("co2 (min)", "cost (k€)")
    assert set().union(*map(drawn, axes.lines)) == {(co2, cost / 1000) for cost, co2 in heating.vertices.tolist()}
    slices = heating.to_pandas("integers").iloc[:, 5:].drop_duplicates()
    assert sum(text.startswith("integer solution") for text in legend(axes)) == len(slices) > 1
    assert {"not proven", "lower bound"} <= set(legend(nondom.solve(hard_model, gap="50%", backend="builtin").plot()))
    rates, axes = heating.rates("cost", "co2"), heating.plot_rates("cost", "co2")
    segments = rates[~rates.jump]
    assert drawn(axes.lines[0]) >= set(zip(segments.co2_from, segments.rate, strict=True))
    assert rates.jump.any() and legend(axes) == ["a jump, at its mean rate"]
    assert legend(heating.plot(y=heating.variables[0])) == heating.variables[:1]


def test_each_level_of_a_third_objective_has_a_curve():
    front = random_front(0, 3, 3)
    levels = np.quantile(front.vertices[:, 1], [0.3, 0.6]).round().tolist()
    axes = front.plot(x="z3", y="z1", levels={"z2": levels})
    assert [text for text in legend(axes) if text != "open end"] == [f"z2 ≥ {level:g}" for level in levels]
    least = front.pick(where={"z2": (levels[0], None)}, best="z1").objectives["z1"]
    assert min(y for line in axes.lines for _, y in drawn(line)) == pytest.approx(least)
    with pytest.raises(nondom.OptionError, match="expected one objective"):
        front.plot(levels=[1, 2])


def test_a_model_that_is_read_has_the_arrays_of_its_file(heating):
    model = pickle.loads(pickle.dumps(nondom.read(HEATING)))
    parts = {"integrality": model.integrality, "bounds": model.bounds, "constraints": model.constraints}
    assert milp(model.c[0], **parts).fun + model.offset[0] == pytest.approx(heating.ideal["cost"])
    assert solve(nondom.Model(model.c, **parts)).vertices + model.offset == pytest.approx(heating.vertices)
    assert (model.names, model.sense) == (heating.variables, heating.sense)
    assert solve(model, {"b": "co2", "a": "cost"}).ideal == {"b": heating.ideal["co2"], "a": heating.ideal["cost"]}
    assert heating.evaluate("cost").values == pytest.approx(solve(model).evaluate(model.c[0]).values + model.offset[0])
    assert model.quadratic == [None, None]


def test_a_message_names_keywords_and_no_flag(heating):
    with pytest.raises(nondom.InputError, match="repeat sense= and objectives= of the solve"):
        nondom.verify(HEATING, heating, sense={"cost": "max"})
