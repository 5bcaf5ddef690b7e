"""Alternatives and distinct plans: from the command, and from a page whose data block is edited."""

import itertools
import json
import re

from harness import BAND, PageTest, rows_of

#: The cost, and then the quantities. In each pair of those, the first three go around a triangle that holds the last.
PLANS = [[105, 0, 0, 10], [105, 60, 0, 0], [104, 0, 12, 0], [100, 20, 4, 3]]
NAMES = ["cost", "wind", "solar", "gas"]

#: The best profit is 9.5, with `a`, `n` and one other.
DEPOTS = """Maximize multi-objectives
 profit:
  5 a + 4 b + 4 c + 0.5 n
 staff:
  2 a + b + 3 c
Subject To
 two: a + b + c <= 2
Binaries
 a b c n
End
"""


class Alternatives(PageTest):
    def show_space(self, count, content="alternatives", **changes):
        plans = [z[: count + 1] for z in PLANS]
        front = self.solve()
        front["objectives"] = [{"name": name, "sense": "min"} for name in NAMES]
        front["pieces"] = [{"vertices": [{"z": z, "open": False, "solution": at}]} for at, z in enumerate(PLANS)]
        html = self.report(front | {"solutions": [{"flow": at + 0.5} for at in range(len(PLANS))]})
        block = re.search(r'id="front">(.*?)</script>', html)[1]
        data = json.loads(block)
        for piece, z in zip(data["pieces"], plans, strict=True):
            piece[0][0][0] = z
        pairs = itertools.combinations(range(1, count + 1), 2) if content == "alternatives" else []
        space = {
            **{"best": 100, "limit": 105, "reachable": True, "isAll": False},
            "ranges": [[0, 60], [0, None], [0, 10]][:count],
            "outlines": [{"x": x, "y": y, "pieces": [0, 1, 2]} for x, y in pairs],
        }
        data |= {
            "content": content,
            "gap": 0.01,
            "objectives": data["objectives"][: count + 1],
            "space": space | changes,
        }
        self.open(html.replace(block, json.dumps(data)))

    def assert_no_words_of_a_front(self):
        words = self.text("body") + self.page.title()
        self.assertIsNone(re.search(r"per unit|dominat|band|\(min\)|front|knee|Rates", words), words)

    def across(self, value):
        """The place of a value of wind, by the first ticks."""
        marks = [label for label in self.labels() if label["align"] == "center" and label["text"].isdigit()]
        (low, start), (high, end) = ((int(mark["text"]), mark["x"]) for mark in marks[:2])
        return start + (value - low) / (high - low) * (end - start), marks[0]["y"]

    def test_one_quantity_is_a_bar(self):
        self.show_space(1)
        x, foot = self.across(40)
        self.assertEqual(self.are_coloured(BAND, [(x, foot - 62), (self.across(63)[0], foot - 62)]), [True, False])
        self.page.mouse.click(x, foot - 62)
        self.assertRegex(
            self.text("#aim code"), r"^nondom pick RESULT --model MODEL --where wind=(40|39\.9|40\.1) -o plan.sol$"
        )
        self.page.mouse.click(self.across(60)[0], foot - 62)
        self.assertEqual(self.point(), [105, 60])
        self.assert_no_words_of_a_front()

    def test_two_quantities_are_a_polygon(self):
        self.show_space(2, reachable=False)
        self.assertIn("4 plans with cost at most 105. The best is 100.", self.text("#summary"))
        self.assertIn("solar 0 not proven", self.text("#ranges"))
        self.press("End", "Enter")
        self.assertEqual((self.point(), self.variables()), ([100, 20, 4], {"flow": [3.5]}))
        self.assertIn(["quantity", "wind", "20"], rows_of(self.download("#csv-A")))
        self.assertEqual(self.text("#take-A code"), "nondom pick RESULT --piece 3 -o plan.sol")
        x, foot = self.across(33)
        inside, outside = (x, foot - 130), (self.across(53)[0], foot - 400)
        self.assertEqual(self.are_coloured(BAND, [inside, outside]), [True, False])
        self.page.mouse.click(*outside)
        self.assertEqual(self.page.locator("#aim code").count(), 0)
        self.page.mouse.click(*inside)
        self.assertRegex(self.text("#aim"), r"may be no such plan.*--where wind=3\S+ --where solar=\S+ -o")
        self.page.get_by_label("solar wanted").fill("11")
        self.assertIn("outside the hull", self.text("#aim"))
        self.assert_no_words_of_a_front()

    def test_more_are_a_grid_of_pairs(self):
        self.show_space(3)
        titles = sorted(label["text"] for label in self.labels() if label["text"] in NAMES)
        self.assertEqual(titles, ["gas", "solar", "solar", "wind"])
        x, foot = self.across(10)
        self.page.mouse.click(x, foot - 60)
        self.assertRegex(self.text("#aim code"), r"MODEL --where wind=\S+ --where gas=\S+ -o")

    def test_distinct_plans_are_a_list(self):
        self.show_space(0, "distinct plans", isAll=True)
        self.assertIn("There are no others.", self.text("#summary"))
        rows = self.page.locator("#distinct tr")
        self.assertEqual([row.split()[2] for row in rows.all_inner_texts()[1:]], ["105", "105", "104", "100"])
        rows.nth(1).click()
        rows.nth(2).locator("button").press("Enter")
        self.page.reload()
        self.page.mouse.move(1000, 10)
        self.assertEqual(
            (self.table("#point tr"), self.variables()), ({"cost": [105, 105, 0]}, {"flow": [0.5, 1.5, 1]})
        )
        self.assertIn("flow 1.5", self.download("#sol-B"))
        self.assert_no_words_of_a_front()

    def show_alternatives(self, flags):
        (self.folder / "model.lp").write_text(DEPOTS)
        self.nondom(f"alternatives model.lp --slack 1 {flags} -o space.json -o space.html")
        self.open((self.folder / "space.html").read_text())

    def test_the_command_of_a_vertex_gives_its_plan(self):
        self.show_alternatives("--over staff --over b --over n")
        self.assertIn("with profit at least 8.5. The best is 9.5.", self.text("#summary"))
        self.assertIn("staff 3 5", self.text("#ranges"))
        self.press("End", "Enter")
        self.nondom(self.text("#take-A code").removeprefix("nondom ").replace("RESULT", "space.json"))
        self.assertEqual(self.download("#sol-A"), (self.folder / "plan.sol").read_text())

    def test_the_distinct_plans_of_the_command_have_their_further_objective(self):
        self.show_alternatives("--distinct 9")
        self.assertIn("There are no others.", self.text("#summary"))
        rows = self.page.locator("#distinct tr")
        profits = sorted(row.split()[2] for row in rows.all_inner_texts()[1:])
        self.assertEqual(profits, ["8.5", "9", "9", "9.5", "9.5"])
        rows.nth(1).click()
        self.assertIn(self.point(), ([9.5, 3], [9.5, 5]))
