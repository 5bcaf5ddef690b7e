"""The band of a partial front, in the page and in the SVG, against the complete front."""

import json
import math
import re
from xml.etree import ElementTree

from harness import BAND, PageTest
from models import extents_of, seeded, signs_of

SVG = "{http://www.w3.org/2000/svg}"


def samples_of(front):
    ends = [(piece["vertices"][0]["z"], piece["vertices"][-1]["z"]) for piece in front["pieces"]]
    shares = [step / 6 for step in range(7)]
    return [[a + share * (b - a) for a, b in zip(*pair, strict=True)] for pair in ends for share in shares]


def is_matched(z, front, slack):
    """Whether a piece is nowhere worse than a point by more than the slack."""
    signs = signs_of(front)
    x, y = (sign * value + own for sign, value, own in zip(signs, z, slack, strict=True))
    for piece in front["pieces"]:
        (x0, y0), (x1, y1) = ([signs[k] * piece["vertices"][end]["z"][k] for k in (0, 1)] for end in (0, -1))
        if x0 <= x and (y1 if x >= x1 else y0 + (x - x0) / (x1 - x0) * (y1 - y0)) <= y:
            return True
    return False


def holds(polygons, point, margin):
    """Whether a point is in a polygon, or within a margin of its edge."""
    x, y = point
    for polygon in polygons:
        crossings = 0
        for (x0, y0), (x1, y1) in zip(polygon, polygon[1:] + polygon[:1], strict=True):
            along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 or 1)
            along = min(1, max(0, along))
            if math.dist(point, (x0 + along * (x1 - x0), y0 + along * (y1 - y0))) <= margin:
                return True
            crossings += (y0 > y) != (y1 > y) and x < x0 + (y - y0) / (y1 - y0) * (x1 - x0)
        if crossings % 2:
            return True
    return False


def without_ends(complete):
    """A partial result that lacks both ends. The complete front's own ideal point is a true lower bound."""
    ideal = [
        min(own) if sign > 0 else max(own) for own, sign in zip(extents_of(complete), signs_of(complete), strict=True)
    ]
    count = len(complete["pieces"]) // 3
    pieces = [piece | {"proven": False} for piece in complete["pieces"][count:-count]]
    return complete | {"status": "partial", "stopped_by": "gap", "gap": 0.9, "pieces": pieces, "lower_bound": [[ideal]]}


class Band(PageTest):
    def check_band(self, partial, complete, scope=""):
        """Returns the missing points."""
        extents = extents_of(complete)
        slack = [1e-6 * (high - low) for low, high in extents]
        missing = [z for z in samples_of(complete) if not is_matched(z, partial, slack)]
        self.assertTrue(missing)
        # Well inside what the partial front dominates.
        worse = [[z[k] + signs_of(partial)[k] * 2e4 * slack[k] for k in (0, 1)] for z in samples_of(partial)]

        def scaled(z):
            return [
                min(9, max(-9, (value - low) / (high - low))) for value, (low, high) in zip(z, extents, strict=True)
            ]

        html = self.report(partial)
        data = json.loads(re.search(r'id="front">(.*?)</script>', html)[1])
        polygons = [[scaled(z) for z in polygon] for polygon in data["band"]]
        self.assertEqual([z for z in missing if not holds(polygons, scaled(z), 1e-6)], [])
        self.assertEqual([z for z in worse if holds(polygons, scaled(z), 0)], [])

        self.open(html)
        self.assertIn(f"Any missing point{scope} is in the band", self.text("#upper .legend"))
        self.tap("#upper .out")
        place, box = self.placer(button=".out"), self.plot_box()
        # Lines and marks are drawn over the band.
        clear = [place(*z) for z in missing if not is_matched(z, partial, [2e4 * own for own in slack])]
        clear = [(x, y) for x, y in clear if 90 < x < box["width"] - 20 and 15 < y - box["y"] < box["height"] - 45]
        self.assertTrue(clear and all(self.are_coloured(BAND, clear, reach=2)))
        self.check_svg(missing)
        return missing

    def check_svg(self, missing):
        self.nondom("report front.json -o front.svg")
        root = ElementTree.parse(self.folder / "front.svg").getroot()
        texts = [node for node in root.findall(f"{SVG}text") if re.fullmatch(r"-?[\d.]+", node.text)]
        across = [(float(node.text), float(node.get("x"))) for node in texts if node.get("text-anchor") == "middle"]
        up = [(float(node.text), float(node.get("y")) - 4) for node in texts if node.get("text-anchor") == "end"]
        edge = {name: float(value) for name, value in root.find(f"{SVG}clipPath/{SVG}rect").items()}
        lines = root.find(f"{SVG}g[@class='lower-bound']")
        polygons = [[tuple(map(float, pair.split(","))) for pair in line.get("points").split()] for line in lines]

        def along(marks, value):
            (low, start), (high, end) = marks[0], marks[-1]
            return start + (value - low) / (high - low) * (end - start)

        places = [(along(across, z[0]), along(up, z[1])) for z in missing]
        places = [
            (x, y) for x, y in places if 0 <= x - edge["x"] <= edge["width"] and 0 <= y - edge["y"] <= edge["height"]
        ]
        self.assertTrue(places and all(holds(polygons, place, 0.2) for place in places))

    def test_it_holds_every_missing_point(self):
        for seed, senses in enumerate([("min", "min"), ("min", "max"), ("max", "min"), ("max", "max")]):
            with self.subTest(senses=senses):
                model, flag = seeded(seed, senses, size=24)
                complete, partial = self.solve(model, flag), self.solve(model, f"{flag} --gap 30%")
                self.assertEqual(partial["status"], "partial")
                self.check_band(partial, complete)

    def test_it_goes_on_past_both_ends(self):
        for seed, senses in enumerate([("min", "max"), ("max", "min")]):
            complete = self.solve(*seeded(seed, senses, size=24))
            missing = self.check_band(without_ends(complete), complete)
            self.assertIn(complete["pieces"][0]["vertices"][0]["z"], missing)
            self.assertIn(samples_of(complete)[-1], missing)

    def test_it_holds_what_is_missing_within_a_range(self):
        model, flag = seeded(1, ("min", "max"), size=24)
        (least, most), (worst, best) = extents_of(self.solve(model, flag))
        flag += f" --range z0=:{round(0.2 * least + 0.8 * most)} --range z1={round(0.8 * worst + 0.2 * best)}:"
        complete = self.solve(model, flag)
        self.check_band(self.solve(model, f"{flag} --gap 30%"), complete, " of this part")

    def test_with_no_bound_nothing_is_claimed(self):
        partial = self.solve() | {"status": "partial", "stopped_by": "time_limit", "gap": 1}
        self.show(partial)
        self.assertIn("No bound is known", self.text("#summary"))
        self.assertNotIn("band", self.text("body"))
        self.show(partial | {"lower_bound": [[[0, 0]]], "stopped_by": "failure", "failure": "a wrong answer"})
        self.assertNotIn("band", self.text("body"))
        # A bound holds even while the ranges, and so the gap, are unknown.
        self.show(partial | {"lower_bound": [[[0, 0]]]})
        self.assertNotIn("No bound is known", self.text("#summary"))
        self.assertEqual(self.are_coloured(BAND, [self.placer()(1, 5)]), [True])
