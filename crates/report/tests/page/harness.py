"""What the page's tests share: the command, a headless browser, and ways to read the page as a user does.

NONDOM is the path of the command. BROWSER_KIND is `chromium`, the default, or `firefox`.
"""

import atexit
import csv
import functools
import io
import json
import os
import shlex
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from models import SMALL
from playwright.sync_api import Error, sync_playwright

NONDOM = Path(os.environ["NONDOM"]).resolve()
IS_FIREFOX = os.environ.get("BROWSER_KIND") == "firefox"
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
BLUE, ORANGE, WHITE, BAND = [0, 114, 178], [213, 94, 0], [255, 255, 255], [219, 228, 240]

VIEWPORT = {"width": 1280, "height": 800}

DOWNLOADS = Path(tempfile.mkdtemp())
atexit.register(shutil.rmtree, DOWNLOADS)

SETTLE = """async () => {
  const frame = () => new Promise(requestAnimationFrame);
  await frame();
  do await frame(); while (document.querySelector("[aria-busy=true]"));
}"""

SELECT = """([selector, label]) => {
  const select = document.querySelector(selector);
  [...select.options].find(option => option.text.endsWith(label)).selected = true;
  select.dispatchEvent(new Event("change"));
}"""

BOUND = """texts => {
  const fields = [...document.querySelectorAll("#bounds input")];
  for (const field of fields) field.value = texts[field.getAttribute("aria-label")] ?? "";
  fields[0].dispatchEvent(new Event("input", { bubbles: true }));
}"""

# Each cell as its text, and as the exact value that it shows when it is pointed at.
READ_ROWS = """selector => [...document.querySelectorAll(selector)].filter(row => row.querySelector("td + td")).map(
  row => [...row.cells].map(cell => [cell.textContent, cell.title]))"""

# Draws a plot again by one of its buttons, and returns each text with the middle of its place on the page.
READ_LABELS = """async ([plot, button]) => {
  const canvas = document.querySelector(`${plot} canvas`), pen = canvas.getContext("2d"), labels = [];
  pen.fillText = (text, x, y) => {
    const box = canvas.getBoundingClientRect();
    const shift = { left: 0.5, center: 0, right: -0.5 }[pen.textAlign] * pen.measureText(text).width;
    labels.push({ text, x: box.left + x + shift, y: box.top + y, align: pen.textAlign });
    CanvasRenderingContext2D.prototype.fillText.call(pen, text, x, y);
  };
  document.querySelector(`${plot} ${button}`).click();
  await new Promise(requestAnimationFrame);
  delete pen.fillText;
  return labels;
}"""

# For each place on the page, the colours of the pixels up to some distance from it.
READ_COLOURS = """([plot, places, reach]) => {
  const canvas = document.querySelector(`${plot} canvas`), box = canvas.getBoundingClientRect();
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return places.map(([x, y]) => {
    const colours = [];
    for (let down = -reach; down <= reach; down++) {
      for (let across = -reach; across <= reach; across++) {
        const at = 4 * (Math.floor(y - box.top + down) * width + Math.floor(x - box.left + across));
        if (data[at + 3] > 200) colours.push([...data.slice(at, at + 3)]);
      }
    }
    return colours;
  });
}"""


@functools.cache
def browser():
    """None if it is Firefox, and that cannot be driven."""
    playwright = sync_playwright().start()
    atexit.register(playwright.stop)
    if not IS_FIREFOX:
        return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
    preferences = {
        "browser.download.folderList": 2,
        "browser.download.dir": str(DOWNLOADS),
        # It would stay open, and take the keys of later tests.
        "browser.download.alwaysOpenPanel": False,
        "browser.download.panel.shown": True,
    }
    try:
        launched = playwright.firefox.launch(
            channel="moz-firefox",
            executable_path=shutil.which("firefox-esr") or "firefox-esr",
            firefox_user_prefs=preferences,
            downloads_path=DOWNLOADS,
        )
        launched.new_page().close()
    except Error as error:
        print(f"skipped: the page in Firefox, which cannot be driven: {error.message}")
        return None
    return launched


@functools.cache
def tab():
    """Opening one takes longer than most tests, so they share it."""
    page = browser().new_page(viewport=VIEWPORT)
    page.set_default_timeout(20000)
    return page


def number(text):
    """What the page's text for a number means, or None."""
    unit = {"M": 1e6, "B": 1e9, "T": 1e12}.get(text[-1:])
    try:
        return float((text[:-1] if unit else text).replace(",", "")) * (unit or 1)
    except ValueError:
        return None


def is_like(colour, other):
    return all(abs(a - b) < 4 for a, b in zip(colour, other, strict=True))


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


class PageTest(unittest.TestCase):
    """Fails on any error in the page, any dialog, and any request for another file."""

    def setUp(self):
        if not browser():
            self.skipTest("Firefox cannot be driven")
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.page, self.trouble = tab(), []
        listeners = {
            "console": lambda message: message.type == "error" and self.trouble.append(message.text),
            "pageerror": lambda error: self.trouble.append(str(error)),
            "dialog": lambda dialog: self.trouble.append(dialog.message),
            "request": lambda request: self.is_own(request.url) or self.trouble.append(request.url),
        }
        for event, listener in listeners.items():
            self.page.on(event, listener)
            self.addCleanup(self.page.remove_listener, event, listener)
        self.addCleanup(self.page.mouse.move, 1, 1)

    def tearDown(self):
        self.assertEqual(self.trouble, [])

    def is_own(self, url):
        return url.startswith(("blob:", "data:", self.folder.as_uri())) and not url.endswith((".js", ".css"))

    def nondom(self, words, codes=(0,)):
        done = subprocess.run([NONDOM, *shlex.split(words), "-q"], cwd=self.folder, capture_output=True, text=True)
        self.assertIn(done.returncode, codes, done.stderr)
        return done

    def solve(self, model=SMALL, flags="", recipe=None):
        (self.folder / "model.lp").write_text(model)
        if recipe:
            self.nondom(f"generate {recipe} -o model.lp")
        self.nondom(f"solve model.lp --backend builtin --threads 1 {flags} -o front.json")
        return json.loads((self.folder / "front.json").read_text())

    def report(self, front):
        (self.folder / "front.json").write_text(json.dumps(front))
        self.nondom("report front.json -o front.html")
        return (self.folder / "front.html").read_text()

    def show(self, front):
        self.open(self.report(front))
        return front

    def open(self, html):
        path = self.folder / f"page-{len(list(self.folder.iterdir()))}.html"
        path.write_text(html)
        self.page.goto(path.as_uri())
        self.settle()

    def settle(self):
        self.page.evaluate(SETTLE)

    def read(self, selector, member):
        return self.page.evaluate(f"selector => document.querySelector(selector).{member}", selector)

    def text(self, selector):
        return " ".join(self.read(selector, "innerText").split())

    def table(self, selector):
        """The exact values by name, with None for those that were not kept. The text must agree with them."""
        table = {}
        for (name, _), *cells in self.page.evaluate(READ_ROWS, selector):
            values = table[name] = [float(exact) if exact else None for _, exact in cells]
            for (text, _), value in zip(cells, values, strict=True):
                if value is not None:
                    self.assertAlmostEqual(number(text), value, delta=1e-4 * abs(value))
        return table

    def point(self):
        """The objectives of the last plan in the comparison."""
        return [values[:2][-1] for values in self.table("#point tr").values()]

    def variables(self):
        return self.table("#values .variable")

    def shown(self):
        self.settle()
        return number(self.text("#upper .showing").split()[0])

    def press(self, *keys):
        self.read("#upper .stage", "focus()")
        for key in keys:
            self.page.keyboard.press(key)

    def tap(self, selector):
        """Much faster than the pointer, which waits for frames."""
        self.read(selector, "click()")

    def select(self, selector, label):
        self.page.evaluate(SELECT, [selector, label])

    def bound(self, bounds):
        """Enters each (name, "<=" or ">=", value) in place of any earlier bounds, and returns them as flags."""
        sides = {"<=": "at most", ">=": "at least"}
        self.page.evaluate(BOUND, {f"{name} {sides[relation]}": str(value) for name, relation, value in bounds})
        return " ".join(f"--where '{name}{relation}{value}'" for name, relation, value in bounds)

    def plot_box(self):
        return self.read("#upper .stage", "getBoundingClientRect().toJSON()")

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()
        self.settle()

    def picture(self, plot="#upper"):
        self.settle()
        return self.page.evaluate("plot => document.querySelector(`${plot} canvas`).toDataURL()", plot)

    def labels(self, plot="#upper", button=".reset"):
        self.settle()
        return self.page.evaluate(READ_LABELS, [plot, button])

    def placer(self, plot="#upper", button=".reset"):
        """A function from two values to their place on the page, by the plot's ticks."""
        ticks = [label for label in self.labels(plot, button) if number(label["text"]) is not None]
        across = [(number(tick["text"]), tick["x"]) for tick in ticks if tick["align"] != "right"]
        up = [(number(tick["text"]), tick["y"]) for tick in ticks if tick["align"] == "right"]

        def along(marks, value):
            # The last label may have been moved in from the edge.
            (low, start), (high, end) = marks[0], marks[max(1, len(marks) - 2)]
            return start + (value - low) / (high - low) * (end - start)

        return lambda x, y: (along(across, x), along(up, y))

    def colours(self, places, plot="#upper", reach=0):
        self.settle()
        return self.page.evaluate(READ_COLOURS, [plot, [list(place) for place in places], reach])

    def are_coloured(self, colour, places, plot="#upper", reach=1):
        return [any(is_like(own, colour) for own in near) for near in self.colours(places, plot, reach)]

    def download(self, selector):
        if not IS_FIREFOX:
            with self.page.expect_download() as waiting:
                self.tap(selector)
            self.assertEqual(waiting.value.suggested_filename, self.text(selector))
            return Path(waiting.value.path()).read_text()
        # Firefox does not tell its driver of a download from a blob.
        path = DOWNLOADS / self.text(selector)
        self.page.click(selector)
        deadline = time.monotonic() + 20
        while not (path.exists() and path.stat().st_size and not list(DOWNLOADS.glob("*.part"))):
            self.assertLess(time.monotonic(), deadline, list(DOWNLOADS.iterdir()))
            time.sleep(0.02)
        text = path.read_text()
        path.unlink()
        return text

    def run_command(self, selector):
        """Gives the page's command to a shell, and returns what it picks."""
        command = self.read(f"{selector} code", "textContent")
        self.assertTrue(command.startswith("nondom pick RESULT "), command)
        command = command.replace("nondom pick RESULT", f"{shlex.quote(str(NONDOM))} pick front.json --json", 1)
        command = command.replace("--model MODEL", "--model model.lp", 1)
        done = subprocess.run(["sh", "-c", command], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, f"{command}: {done.stderr}")
        return json.loads(done.stdout)

    def assert_close(self, values, expected, share=1e-9):
        values, expected = list(values), list(expected)
        self.assertEqual(len(values), len(expected), (values, expected))
        for value, other in zip(values, expected, strict=True):
            if value != other:
                self.assertAlmostEqual(value, other, delta=share * max(1, abs(other)), msg=(values, expected))
