"""The plots, and the page as a whole."""

import json
import unittest

from harness import BLUE, IS_FIREFOX, VIEWPORT, WHITE, PageTest, is_like, number
from models import HEATING, TRIANGLE, seeded
from playwright.sync_api import expect

# What reaches past the page's right edge, or is cut off by a sideways scroll bar.
TOO_WIDE = """() => [...document.querySelectorAll("body *")].filter(node => node.checkVisibility()
  && node.getBoundingClientRect().right > innerWidth + 0.5).map(node => node.outerHTML.slice(0, 60))"""


class Plots(PageTest):
    def test_hover_gives_the_mixed_solution_and_the_rate(self):
        self.show(self.solve())
        place = self.placer()
        self.assertEqual(self.colours([place(0, 10), place(4, 6)]), [[BLUE], [WHITE]])
        self.page.mouse.move(*place(1, 9))
        (cost, co2), values = self.point(), self.variables()
        self.assertAlmostEqual(cost, 1, delta=0.03)
        self.assertAlmostEqual(cost + co2, 10)
        self.assertAlmostEqual(4 * values["flow"][0], cost)
        self.assertEqual((values["a"], "b" in values), ([1], False))
        self.assertIn("Less co2: 1 cost per unit of co2, until just before cost 4, co2 6.", self.text("#notes"))
        self.page.mouse.move(*place(4, 6))
        self.assertIn("open end", self.text("#notes"))

    def test_twenty_thousand_segments_zoom_and_pan(self):
        front, count = self.solve(), 20000
        vertex = [{"z": [at, (count - at) ** 2 / count], "open": False, "solution": 0} for at in range(count + 1)]
        front["pieces"] = [{"vertices": vertex[at : at + 2]} for at in range(count)]
        self.show(front)
        self.assertEqual(self.shown(), count)
        middle = self.placer()(count / 2, count / 4)
        self.page.mouse.move(*middle)
        before = self.point()[0]
        self.page.mouse.wheel(0, -1500)
        self.page.wait_for_function("!document.querySelector('.showing').textContent.startsWith('20,000')")
        self.assertTrue(500 < self.shown() < 1500)
        self.page.mouse.move(middle[0], middle[1] + 1)
        self.assertAlmostEqual(self.point()[0], before, delta=50)
        self.drag((100, 120), (800, 120))
        self.drag((100, 120), (800, 120))
        self.assertEqual(self.shown(), 0)
        self.page.click("#upper .reset")
        self.assertEqual(self.shown(), count)

    def test_unproven_parts_are_dashed(self):
        front, covered = self.solve(), []
        for changes in [{}, {"status": "partial", "gap": 0.125}]:
            self.show(front | changes)
            place = self.placer()
            places = [place(step / 100, 10 - step / 100) for step in range(50, 350)]
            covered.append(sum(self.are_coloured(BLUE, places, reach=0)))
        self.assertTrue(covered[0] > 280 and 0 < covered[1] < covered[0] * 0.7, covered)
        self.assertIn("12.5%", self.text("#summary"))

    def test_three_objectives_rotate_and_give_a_point_of_a_polygon(self):
        self.show(self.solve(TRIANGLE))
        before = self.picture()
        self.drag((300, 300), (340, 310))
        self.assertNotEqual(self.picture(), before)
        self.page.click("#upper .reset")
        self.assertEqual(self.picture(), before)
        self.page.mouse.move(420, 280)
        point, values = self.point(), self.variables()
        self.assertAlmostEqual(sum(point), 2)
        self.assertAlmostEqual(point[0], 2 * values["x"][0])
        self.assertEqual(len(values), 3)
        self.page.click("text=Parallel")
        self.settle()
        self.page.mouse.move(420, 142)
        self.assertEqual(self.point(), [0, 0, 2])

    def test_a_third_objective_has_shading_and_level_curves(self):
        self.show(self.solve(TRIANGLE))
        self.page.click("text=Map")
        self.assertLessEqual({"h ≤ 0.5", "h ≤ 1", "h ≤ 1.5"}, {label["text"] for label in self.labels()})
        place = self.placer()
        best, worst, level, same = self.colours([place(1, 0.96), place(0.02, 0.12), place(1, 0.25), place(0.25, 1)])
        self.assertTrue(best[0][0] > 200 and best[0][2] < 30 and worst[0][2] > 110 and worst[0][1] < 60, (best, worst))
        self.assertTrue(is_like(level[0], same[0]) and not is_like(level[0], best[0]))
        on, off = self.colours([place(0.2, 1.3), place(0.2, 1.1)], reach=1)
        self.assertTrue(min(colour[1] for colour in on) < 110 < min(colour[1] for colour in off))

    def test_the_keyboard_alone_reaches_a_plan_its_pin_and_its_file(self):
        self.show(self.solve(HEATING))

        def tab_to(selector):
            for _ in range(60):
                self.page.keyboard.press("Tab")
                if self.page.evaluate("selector => document.activeElement.matches(selector)", selector):
                    return
            self.fail(f"Tab does not reach {selector}")

        tab_to("#upper .stage")
        before = self.picture()
        for key in ["ArrowRight", "ArrowRight", "Enter", "+", "Shift+ArrowLeft"]:
            self.page.keyboard.press(key)
        self.assertEqual((self.point(), self.text("#spoken")), ([4840, 14360], "cost 4,840, co2 14,360"))
        self.assertNotEqual(self.picture(), before)
        self.page.keyboard.press("0")
        self.assertEqual(self.picture(), before)
        tab_to("[aria-label='cost at most']")
        self.page.keyboard.type("5400")
        tab_to("#best")
        self.page.keyboard.press("End")
        tab_to("#keep")
        self.assertEqual(self.text("#found"), "cost 5,400, co2 10,180")
        self.page.keyboard.press("Enter")
        self.assertEqual(self.point(), [5400, 10180])
        tab_to("#sol-B")
        tab_to("[aria-label='Pin gas_winter']")
        self.page.keyboard.press("Enter")
        self.assertIn("gas_winter", self.text("#lower .legend"))
        self.page.keyboard.press("Enter")
        self.assertEqual(self.table("#values .pinned"), {})

    def test_the_dark_theme_reaches_the_plots_and_outlasts_a_reload(self):
        self.show(self.solve())
        self.page.click("#theme")
        self.page.reload()
        paper = self.page.evaluate("getComputedStyle(document.body).backgroundColor")
        place = self.placer()
        self.assertEqual(paper, "rgb(18, 22, 29)")
        self.assertEqual(self.colours([place(0, 10), place(4, 6)]), [[[74, 163, 232]], [[18, 22, 29]]])

    @unittest.skipIf(IS_FIREFOX, "its driver cannot change the system's theme")
    def test_the_theme_follows_the_system(self):
        self.show(self.solve())
        light = self.picture()
        self.addCleanup(self.page.emulate_media, color_scheme="light")
        self.page.emulate_media(color_scheme="dark")
        expect(self.page.locator("body")).to_have_css("background-color", "rgb(18, 22, 29)")
        self.assertNotEqual(self.picture(), light)

    def test_long_names_and_large_numbers_fit_420_pixels(self):
        self.addCleanup(self.page.set_viewport_size, VIEWPORT)
        self.page.set_viewport_size({"width": 420, "height": 800})
        for senses in [("min", "max"), ("min", "max", "min")]:
            text = json.dumps(self.solve(*seeded(1, senses)))
            front = json.loads(text.replace('"z1"', f'"{"total_" * 20}one"').replace('"x', f'"{"Generator" * 12}'))
            for piece in front["pieces"]:
                piece.pop("minus", None)
                for vertex in piece["vertices"]:
                    vertex["z"][:2] = [1e12 + vertex["z"][0], 1e9 * vertex["z"][1]]
            self.show(front)
            self.press("Home", "Enter", "End", "Enter")
            self.assertEqual(self.page.evaluate(TOO_WIDE), [])
            first, last = self.page.locator("#point tr").nth(1).locator("td").all_inner_texts()[1:3]
            self.assertTrue(first.startswith("1,000,000,000,") and number(first) != number(last), (first, last))
            labels = [label["text"] for label in self.labels()]
            self.assertTrue(any(text.endswith("B") for text in labels) and any("…" in text for text in labels), labels)

    def test_a_result_with_no_front_says_so(self):
        self.show(self.solve() | {"status": "infeasible", "pieces": [], "solutions": []})
        self.page.mouse.click(400, 300)
        self.press("ArrowRight", "Enter")
        self.assertEqual(self.text("#summary"), "The model is infeasible.")

    def test_other_results_offer_only_what_they_have(self):
        self.solve(HEATING)
        for words, has_plans in [("nadir", False), ("extreme", True), ("optimize --weights=-1,-1", True)]:
            self.nondom(f"{words} model.lp --backend builtin --threads 1 -o front.json")
            self.show(json.loads((self.folder / "front.json").read_text()))
            self.press("End", "Enter")
            self.assertEqual(
                (self.page.is_visible("#taking"), self.page.is_visible("#solution")), (has_plans, has_plans)
            )
            if has_plans:
                self.assert_close(self.run_command("#take-A")["objectives"].values(), self.point())
