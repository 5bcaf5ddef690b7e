"""The table of variables, and the values along the front."""

from harness import BLUE, ORANGE, PageTest
from models import HEATING, vertices_of


class Variables(PageTest):
    def show_two(self, first, second):
        """Compares two plans with these values."""
        front = self.solve()
        front["pieces"] = [{"vertices": [{"z": [at, 1 - at], "open": False, "solution": at}]} for at in (0, 1)]
        self.show(front | {"variables": list(first), "integers": [], "solutions": [first, second]})
        self.press("Home", "Enter", "End", "Enter")

    def test_the_keys_reach_every_stored_solution(self):
        front = self.show(self.solve(recipe="md --size 40"))
        vertex = vertices_of(front)[-1]
        self.assertGreater(vertex["solution"], 64)
        self.press("End")
        for _ in range(self.page.locator(".fold[aria-expanded=false]").count()):
            self.page.locator(".fold[aria-expanded=false]").first.click()
        self.assertEqual(
            self.variables(), {name: [value] for name, value in front["solutions"][vertex["solution"]].items()}
        )

    def test_groups_have_sums_and_are_sorted_by_size_or_change(self):
        first = {
            "flow(a,b)": 1,
            "flow(b,c)": 2,
            "heat_1": 50,
            "heat_2": 90,
            "gas_winter": 5,
            "gas_summer": 6,
            "lone": 7,
        }
        self.show_two(first, first | {"flow(a,b)": 21, "heat_1": 53, "heat_2": 91, "gas_summer": 1, "lone": 8})
        groups = {"Σ flow(*) 1 of 2": [3, 23, 20], "Σ heat_* 2 of 2": [140, 144, 4], "Σ gas_* 1 of 2": [11, 6, -5]}
        self.assertEqual(self.table("#values .group"), groups)
        self.assertEqual(list(self.variables()), ["flow(a,b)", "heat_1", "heat_2", "gas_summer", "lone"])
        self.page.select_option("#order", "size")
        self.assertEqual(list(self.variables()), ["heat_2", "heat_1", "flow(a,b)", "lone", "gas_summer"])
        self.page.select_option("#order", "change")
        self.assertEqual(list(self.variables()), ["flow(a,b)", "gas_summer", "heat_1", "heat_2", "lone"])
        self.page.fill("#search", "WINT")
        self.assertEqual(self.variables(), {"gas_winter": [5, 5, 0]})

    def test_rounding_noise_is_no_difference(self):
        first = {"big": 1e6 + 0.5, "zero": 3e-13, "same": 0.3, "small": 1e-5, "count": 4e9}
        self.show_two(first, {"big": 1e6 + 0.5 + 1e-7, "same": 0.1 + 0.2, "small": 2e-5, "count": 4e9 + 1})
        self.assertEqual(list(self.variables()), ["small", "count"])
        self.page.fill("#search", "zero")
        self.assertEqual(self.variables(), {"zero": [0, 0, 0]})

    def test_pinned_and_tracked_values_are_drawn_along_the_front(self):
        self.show(self.solve(HEATING, "--track pump_winter"))
        self.assertIn("pump_winter", self.text("#lower .legend"))
        place = self.placer("#lower")
        places = [place(10000, 12), place(7000, 24), place(7000, 12)]
        self.assertEqual(self.are_coloured(BLUE, places, "#lower"), [True, True, False])
        self.page.mouse.click(*place(10000, 12))
        co2, gas = self.point()[1], self.variables()["gas_winter"][0]
        self.page.get_by_label("Pin gas_winter").click()
        self.page.reload()
        self.assertEqual(self.table("#values .pinned"), {"pump_winter": [12], "gas_winter": [gas]})
        place = self.placer("#lower")
        self.assertEqual(self.are_coloured(ORANGE, [place(co2, gas), place(co2, gas + 8)], "#lower", 2), [True, False])
