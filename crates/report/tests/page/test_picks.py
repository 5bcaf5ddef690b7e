"""The page's bounds and picks, against `nondom pick`."""

import json
import random

from harness import PageTest
from models import HEATING, PORTFOLIO, TRIANGLE, extents_of, seeded, vertices_of

TRIALS = 8


class Picks(PageTest):
    def random_bounds(self, draw, front, trial):
        """They take in both sides, equations, and the very values of vertices."""
        names, extents = [objective["name"] for objective in front["objectives"]], extents_of(front)
        bounds = []
        for k in draw.sample(range(len(names)), draw.randint(1, min(3, len(names)))):
            low, high = extents[k]
            value = round(low + draw.uniform(0.1, 0.9) * (high - low), 2)
            value = draw.choice(vertices_of(front))["z"][k] if trial % 4 == 3 else value
            relations = ["<=", ">="] if trial % 4 == 2 and not bounds else [draw.choice(["<=", ">="])]
            bounds += [(names[k], relation, value) for relation in relations]
        return bounds

    def compare_picks(self, front, seed):
        self.show(front)
        draw, found = random.Random(seed), 0
        names = [objective["name"] for objective in front["objectives"]]
        for trial in range(TRIALS):
            flags, best = self.bound(self.random_bounds(draw, front, trial)), draw.randrange(-1, len(names))
            self.select("#best", "knee" if best < 0 else names[best])
            flags += " --knee" if best < 0 else f" --best {names[best]}"
            done = self.nondom(f"pick front.json {flags} --json", codes=(0, 3))
            with self.subTest(seed=seed, flags=flags):
                self.assertEqual(self.read("#keep", "disabled"), done.returncode == 3)
                if done.returncode == 3:
                    self.assertEqual(
                        (self.shown(), self.text("#found")), (0, "No plan of this result meets the bounds.")
                    )
                    continue
                found += 1
                self.tap("#clear")
                self.tap("#keep")
                self.assert_same_plan(json.loads(done.stdout), best)
        self.assertGreaterEqual(found, 3)

    def assert_same_plan(self, picked, best):
        point, expected = self.point(), list(picked["objectives"].values())
        self.assertEqual("An open end" not in self.text("#notes"), picked["attained"])
        # With three objectives or more, a whole edge can be best in one.
        compared = slice(best, best + 1) if best >= 0 and len(point) > 2 else slice(None)
        self.assert_close(point[compared], expected[compared])
        again = self.run_command("#take-A")
        if picked["attained"]:
            self.assert_close(again["objectives"].values(), point)
            values = {name: value for name, (value,) in self.variables().items()}
            for name in values.keys() | again["solution"].keys():
                self.assertAlmostEqual(values.get(name, 0), again["solution"].get(name, 0), delta=1e-7)

    def on_surface(self, places):
        """All else in a plot is about grey."""
        colours = zip(places, self.colours(places), strict=True)
        return [place for place, near in colours if near and max(near[0]) - min(near[0]) > 50]

    def test_two_objectives(self):
        for seed, senses in enumerate([("min", "max"), ("max", "min")]):
            self.compare_picks(self.solve(*seeded(seed, senses, size=8)), seed)

    def test_three_objectives(self):
        for seed, senses in [(1, ("min", "max", "min")), (4, ("max", "min", "max"))]:
            front = self.solve(*seeded(seed, senses, size=8))
            self.assertTrue(any(len(piece["vertices"]) > 2 and "minus" in piece for piece in front["pieces"]))
            self.compare_picks(front, seed)

    def test_four_objectives(self):
        front = self.solve(*seeded(0, ("min", "max", "min", "max"), size=7))
        self.assertTrue(any(len(piece["vertices"]) > 4 for piece in front["pieces"]))
        self.compare_picks(front, 1)

    def test_arcs(self):
        self.compare_picks(self.solve(PORTFOLIO), 1)

    def test_the_cleanest_plan_for_a_budget(self):
        self.show(self.solve(HEATING))
        self.page.select_option("#best", label="the least co2")
        budget = self.page.get_by_label("cost at most")
        budget.fill("5,400")
        budget.press("Enter")
        self.assertEqual(self.point(), [5400, 10180])
        self.assertEqual(self.text("#take-A code"), "nondom pick RESULT --where 'cost<=5400' --best co2 -o plan.sol")
        self.assertEqual(self.run_command("#take-A")["objectives"], {"cost": 5400, "co2": 10180})
        budget.fill("54,00")
        self.assertTrue(self.page.is_disabled("#keep"))
        self.assertIn("is not a number", self.text("#found"))
        self.bound([("cost", "<=", 5000), ("cost", ">=", 5100)])
        self.assertEqual(self.text("#found"), "The bounds on cost cross.")
        self.page.click("#unbound")
        self.assertEqual((budget.input_value(), self.text("#found")), ("", "cost 5,730, co2 5,600"))

    def test_a_click_on_a_bounded_surface_is_within_the_bound(self):
        self.show(self.solve(TRIANGLE))
        box = self.plot_box()
        middle = (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        places = [(middle[0] + across, middle[1] + down) for across in range(-150, 151, 25) for down in (-60, 0, 60)]
        before = self.on_surface(places)
        self.bound([("f", "<=", 0.5)])
        after = self.on_surface(places)
        self.assertTrue(3 < len(after) < len(before) - 3, (before, after))
        for place in before:
            self.page.mouse.move(*place)
            point = self.point()
            self.assertTrue(point or place not in after)
            if point:
                self.assertLessEqual(point[0], 0.5)
                self.assertAlmostEqual(sum(point), 2)
        self.page.mouse.click(*after[len(after) // 2])
        self.assert_close(self.run_command("#take-A")["objectives"].values(), self.point())

    def test_a_bound_with_equal_ends_leaves_a_line(self):
        self.show(self.solve(TRIANGLE))
        self.bound([("f", ">=", 0.5), ("f", "<=", 0.5)])
        self.assertEqual(self.shown(), 1)
        self.press("Home", "Enter", "End", "Enter")
        self.assertEqual(
            sorted(values[:2] for values in self.table("#point tr").values()), [[0, 1.5], [0.5, 0.5], [1.5, 0]]
        )

    def test_bounds_keep_just_the_points_within_them(self):
        front = self.show(self.solve(recipe="knapsack --size 20 --objectives 5"))
        points = [vertex["z"] for vertex in vertices_of(front)]
        least = sorted(z[2] for z in points)[len(points) // 2]
        self.bound([("z3", ">=", least)])
        self.assertEqual(self.shown(), sum(z[2] >= least for z in points))
        self.drag((70, 180), (70, 350))
        low, high = (float(self.page.get_by_label(f"z1 at {side}").input_value()) for side in ("least", "most"))
        expected = sum(z[2] >= least and low <= z[0] <= high for z in points)
        self.assertTrue(0 < expected < len(points) / 2)
        self.assertEqual(self.shown(), expected)
