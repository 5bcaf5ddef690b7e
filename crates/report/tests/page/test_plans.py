"""Keeping plans, and taking them away."""

import html
import json

from harness import PageTest, rows_of
from models import HEATING, SMALL, vertices_of
from playwright.sync_api import expect

NAME = "</script><img src=x onerror=alert(1)><!--\"'"


def sol_lines(text):
    return [(line.rpartition(" ")[0], float(line.rpartition(" ")[2])) for line in text.splitlines()]


class Plans(PageTest):
    def assert_sol_is_the_commands(self, label):
        self.run_command(f"#take-{label}")
        own, expected = sol_lines(self.download(f"#sol-{label}")), sol_lines((self.folder / "plan.sol").read_text())
        self.assertEqual([name for name, _ in own], [name for name, _ in expected])
        self.assert_close([value for _, value in own], [value for _, value in expected])
        return own

    def test_two_clicks_compare_plans_which_outlast_a_miss_and_a_reload(self):
        self.show(self.solve())
        place = self.placer()
        self.page.mouse.click(*place(0, 10))
        self.page.mouse.click(*place(4, 4))
        self.page.mouse.click(*place(1, 5))
        self.press("Escape")
        for _ in range(2):
            self.assertEqual(self.table("#point tr"), {"cost": [0, 4, 4], "co2": [10, 4, -6]})
            self.assertEqual(self.variables(), {"a": [1, 0, -1], "b": [0, 1, 1]})
            self.assertIn("Between them: a mean of 0.6667 cost per unit of co2", self.text("#notes"))
            self.page.reload()
            self.settle()
        self.page.mouse.click(*place(2, 8))
        self.assertEqual(self.page.locator("#kept li").count(), 3)
        self.page.click("#forget-A")
        self.page.check("#compare-B")
        self.assertEqual(self.text("#point tr"), "C B change")
        self.page.click("#clear")
        self.page.reload()
        self.assertEqual(self.table("#point tr"), {})

    def test_the_address_of_another_result_or_a_damaged_one_is_passed_over(self):
        self.show(self.solve())
        self.press("Home", "Enter")
        saved = self.page.evaluate("location.hash")
        for model, address in [(SMALL, saved[:-9]), (HEATING, saved)]:
            self.show(self.solve(model))
            self.page.evaluate("address => history.replaceState(null, '', address)", address)
            self.page.reload()
            self.assertEqual((self.text("#kept"), self.page.is_enabled("#keep")), ("", True))

    def test_a_file_has_the_whole_plan_and_the_table_says_what_it_lacks(self):
        front = self.show(self.solve(flags="--track '*capacity'", recipe="energy --size 168"))
        self.bound([("co2", "<=", round(vertices_of(front)[0]["z"][1] / 2))])
        self.select("#best", "the least cost")
        self.tap("#keep")
        lines = self.assert_sol_is_the_commands("A")
        rows = rows_of(self.download("#csv-A"))
        self.assertEqual([(name, float(value)) for kind, name, value in rows if kind == "variable"], lines[2:])
        self.assertEqual([name for kind, name, _ in rows if kind == "tracked"], front["tracked"])

        count = sum(name.startswith("wind[") and value > 1e-9 for name, value in lines)
        group = self.page.locator("#values .group", has_text="wind[*]")
        self.assertIn(f"folded: {count} of 168", group.inner_text())
        group.locator(".fold").click()
        self.assertEqual(
            (self.page.locator(".member").count(), self.text(".more")),
            (100, f"{count - 100} more are not listed. List more"),
        )
        self.page.click(".more button")
        self.assertEqual((self.page.locator(".member").count(), self.page.locator(".more").count()), (count, 0))

    def test_a_solution_that_was_not_kept_is_said_at_the_top(self):
        self.show(self.solve(flags="--solutions some --track '*capacity'", recipe="energy --size 168"))
        self.press("Home")
        self.assertTrue(self.page.is_hidden("#warning"))
        for _ in range(40):
            if self.page.is_hidden("#warning"):
                self.press("ArrowRight")
        self.press("Enter")
        self.assertIn("The solution was not kept in this page for plan A", self.text("aside > :first-child"))
        self.assertEqual((self.variables(), self.page.locator("#sol-A, #csv-A").count()), ({}, 0))
        picked = self.run_command("#take-A")
        self.assert_close(picked["objectives"].values(), self.point(), share=1e-7)
        tracked = self.table("#values .pinned")
        self.assert_close(
            [value for (value,) in tracked.values()], [picked["solution"].get(name, 0) for name in tracked], 1e-6
        )
        self.page.click("#nearest")
        self.page.fill("#search", "wind_capacity")
        self.assertEqual([value is None for value in self.variables()["wind_capacity"]], [True, False, True])
        self.assert_sol_is_the_commands("B")

    def test_integer_values_are_shown_where_no_others_were_kept(self):
        self.show(self.solve(flags="--solutions none"))
        self.press("End")
        self.assertIn("It has only the integer values", self.text("#warning"))
        self.assertEqual(self.variables(), {"b": [1]})

    def test_an_open_end_gets_the_command_for_the_plan_that_dominates_it(self):
        self.show(self.solve())
        self.press("Home", "ArrowRight", "Enter")
        self.assertIn("Plan A is dominated, so the command gives cost 4, co2 4.", self.text("#take-A"))
        self.assertEqual(self.run_command("#take-A")["objectives"], {"cost": 4, "co2": 4})

    def test_names_stay_text_in_the_page_the_files_and_the_command(self):
        names = {"cost": "-c $(touch made) `touch made`", "co2": NAME, "a": "<b>a", "b": '=1+1,"x"', "flow": "a b"}
        text = json.dumps(self.solve())
        for old, new in names.items():
            text = text.replace(f'"{old}"', json.dumps(new))
        self.show(json.loads(text))
        self.page.mouse.click(*self.placer()(2, 8))
        self.assertEqual(self.page.title(), f"{NAME} against {names['cost']}")
        self.assertEqual(
            (list(self.table("#point tr")), set(self.variables())), ([names["cost"], NAME], {"<b>a", "a b"})
        )
        self.assertEqual(self.page.locator("img, b").count(), 0)
        self.assert_sol_is_the_commands("A")
        self.assertFalse((self.folder / "made").exists())
        expected = {"name", "'" + names["cost"], NAME, "<b>a", "'" + names["b"], "a b"}
        self.assertEqual({row[1] for row in rows_of(self.download("#csv-A"))}, expected)
        self.assertEqual(rows_of(self.download("#rates"))[0][1], f"'{names['cost']}_from")

    def test_it_works_in_a_notebooks_frame(self):
        page = html.escape(self.report(self.solve()))
        frame = 'sandbox="allow-scripts allow-downloads" style="width: 100%; height: 720px"'
        head = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">'
        self.open(f'{head}<iframe {frame} srcdoc="{page}"></iframe>')
        inner = self.page.frame_locator("iframe")
        expect(inner.locator("#found")).to_contain_text("cost")
        inner.get_by_label("cost at least").click()
        self.page.keyboard.type("4")
        self.page.keyboard.press("Enter")
        expect(inner.locator("#kept")).to_contain_text("cost 4, co2 4")
