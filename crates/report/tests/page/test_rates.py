"""The page's rates, against `nondom report --rates`."""

import math
import re

from harness import BLUE, PageTest, number, rows_of
from models import HEATING, PARABOLA, extents_of, seeded, signs_of


def joined(rows):
    """A projection may cut a segment anywhere, so neighbours with one rate become one row."""
    whole = []
    for row in rows:
        last = whole[-1] if whole else None
        if last and not last[0] and not row[0] and math.isclose(last[5], row[5], rel_tol=1e-7):
            last[3:5] = row[3:5]
        elif not all(math.isclose(row[k], row[k + 2], rel_tol=1e-11) for k in (1, 2)):
            whole.append(row)
    return whole


class Rates(PageTest):
    def choose(self, paid, gained):
        self.select("#paid", paid)
        self.select("#gained", gained)

    def compare_rates(self, paid, gained, bounds=()):
        self.choose(paid, gained)
        self.nondom(f"report front.json --rates {paid},{gained} {self.bound(bounds)} -o rates.csv")
        own, expected = rows_of(self.download("#rates")), rows_of((self.folder / "rates.csv").read_text())
        self.assertEqual(own[0], expected[0])
        own, expected = (joined([[float(cell) for cell in row] for row in rows[1:]]) for rows in (own, expected))
        self.assertGreater(len(expected), 1)
        self.assertEqual(len(own), len(expected), (own, expected))
        for row, other in zip(own, expected, strict=True):
            self.assert_close(row, other, share=1e-7)
        return expected

    def test_two_objectives_either_way_round(self):
        for seed, senses in enumerate([("min", "max"), ("max", "max")]):
            front = self.show(self.solve(*seeded(seed, senses, size=8)))
            self.compare_rates("z0", "z1", [("z0", "<=", round(sum(extents_of(front)[0]) / 2))])
            for pair in [("z0", "z1"), ("z1", "z0")]:
                rows = self.compare_rates(*pair)
                place = self.placer()
                segments = [row for row in rows if not row[0]]
                longest = max(segments, key=lambda row: math.dist(place(*row[1:3]), place(*row[3:5])))
                middle = [(longest[1] + longest[3]) / 2, (longest[2] + longest[4]) / 2]
                self.page.mouse.move(*place(*(middle if pair[0] == "z0" else middle[::-1])))
                rates = re.findall(rf": (\S+) {pair[0]} per unit of {pair[1]}", self.text("#notes"))
                self.assert_close(map(number, rates), [abs(longest[5])] * 2, share=1e-3)

    def test_three_objectives_under_a_cap(self):
        for seed, senses in [(1, ("min", "max", "min")), (4, ("max", "min", "max"))]:
            front = self.show(self.solve(*seeded(seed, senses, size=8)))
            self.compare_rates("z0", "z1")
            for paid, gained, third in [(0, 1, 2), (2, 0, 1)]:
                cap = (
                    f"z{third}",
                    "<=" if signs_of(front)[third] > 0 else ">=",
                    round(sum(extents_of(front)[third]) / 2),
                )
                self.compare_rates(f"z{paid}", f"z{gained}", [cap])

    def test_a_plan_of_three_objectives_has_the_rates_of_its_level(self):
        self.show(self.solve("Minimize\n f: 2 x\n g: 4 y\n h: z\nSubject To\n x + y + z = 1\nEnd"))
        self.bound([("f", ">=", 0.5), ("f", "<=", 0.5), ("h", ">=", 0.25), ("h", "<=", 0.25)])
        self.tap("#keep")
        less_g = "Less g: 0.5 f per unit of g, as far as f 1.5, g 0."
        less_f = "Less f: 0.5 f per unit of g, as far as f 0, g 3."
        self.assertEqual(self.text("#notes"), f"A: piece 0. With no worse h: {less_g} {less_f}")

    def test_no_rate_is_promised_where_it_does_not_hold(self):
        self.show(self.solve(HEATING))
        self.press("Home", *["ArrowRight"] * 4)
        self.assertIn("Less co2: none until cost is above 5,370.526.", self.text("#notes"))
        self.press("ArrowRight")
        self.assertIn("An open end", self.text("#notes"))
        self.assertNotIn("per unit", self.text("#notes"))
        self.press("ArrowRight")
        self.assertIn("Less co2: none until cost is above 5,461.053.", self.text("#notes"))
        self.assertIn("Less cost: 0.02632 cost per unit of co2, until just before cost 5,370.526", self.text("#notes"))
        self.choose("co2", "cost")
        self.assertIn("Less cost: 38 co2 per unit of cost, until just before", self.text("#notes"))
        self.press("End")
        self.assertIn("Less co2: none.", self.text("#notes"))

    def test_a_point_under_an_open_end_has_no_rate_of_zero(self):
        self.show(self.solve())
        self.press("End")
        self.assertIn("Less co2: none. Less cost: none until co2 is above 6.", self.text("#notes"))

    def test_the_abatement_curve_is_drawn_at_its_rates(self):
        self.show(self.solve(HEATING))
        place = self.placer("#lower")
        places = [place(10000, 1 / 38), place(7000, 1 / 38), place(10000, 0.1)]
        self.assertEqual(self.are_coloured(BLUE, places, "#lower"), [True, True, False])
        self.page.mouse.move(*places[0])
        self.assertAlmostEqual(self.point()[1], 10000, delta=30)

    def test_an_arc_has_its_curve_and_its_tangent(self):
        self.show(self.solve(PARABOLA))
        place = self.placer()
        self.assertEqual(self.are_coloured(BLUE, [place(1, 1), place(0.5, 0.25), place(1, 2)]), [True, True, False])
        self.choose("risk", "gain")
        self.page.mouse.move(*place(1.5, 2.25))
        gain, risk = self.point()
        self.assertAlmostEqual(gain, 1.5, delta=0.01)
        self.assertAlmostEqual(risk, gain**2)
        rates = re.search(r"More gain: (\S+) risk per unit of gain at first, and a mean of (\S+) ", self.text("#notes"))
        self.assert_close(map(number, rates.groups()), [2 * gain, gain + 2], share=1e-3)
        place = self.placer("#lower")
        self.assertEqual(
            self.are_coloured(BLUE, [place(0.5, 1), place(1.5, 3), place(1.5, 2)], "#lower"), [True, True, False]
        )
