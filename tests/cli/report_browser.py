"""The HTML report in headless Chromium, which is driven over its debugging pipe."""

import base64
import json
import os
import shutil
import subprocess

from harness import main
from report_page import TARGETS, PageCase, as_json

CHROMIUM = shutil.which("chromium")
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--remote-debugging-pipe", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
HOSTILE = "\"'></p></style><img src=x onerror=alert(1)><script>alert(2)</script>&lt;"


class Browser:
    def __init__(self, folder):
        # Chromium reads commands from descriptor 3, and answers on 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", CHROMIUM, *FLAGS,
             f"--user-data-dir={folder}"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.pending, self.events, self.session = b"", [], {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)

    def receive(self):
        while b"\0" not in self.pending:
            more = self.process.stdout.read1()
            assert more, "Chromium has ended"
            self.pending += more
        message, self.pending = self.pending.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **params):
        command = {"id": 1, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        self.process.stdin.flush()
        while "id" not in self.receive():
            pass
        return self.events[-1]["result"]

    def seen(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, url):
        self.call("Page.enable")
        self.call("Network.enable")
        self.call("Page.navigate", url=url)
        while self.evaluate("document.readyState + location.href") != "complete" + url:
            pass

    def evaluate(self, expression):
        return self.call("Runtime.evaluate", expression=expression)["result"].get("value")

    def close(self):
        self.session = {}
        self.call("Browser.close")
        self.process.communicate(timeout=120)


class InBrowser(PageCase):
    def test_a_hostile_catalogue(self):
        self.write("<b>&.json", "".join(
            as_json(f"{n}{HOSTILE}", ("200", {"a": HOSTILE, "e": "W" * 400}), ("399", {"<": "x"}),
                    ("996", {"d": f"l{HOSTILE}", "f": str(n), "o": HOSTILE, "q": "W" * 60}))
            for n in range(3)))
        self.page("", "<b>&.json", *TARGETS, "--output-carrier=json", f"--set=agency={HOSTILE}")
        url = (self.folder / "r.html").as_uri()
        browser = Browser(self.folder / "chromium")
        self.addCleanup(browser.close)
        browser.open(url)

        self.assertEqual(browser.evaluate("document.querySelectorAll('script,img').length"), 0)
        for place in "#run", "#problems", ".tabulation", "#samples":
            shown = browser.evaluate(f"document.querySelector('{place}').innerText")
            self.assertIn(HOSTILE[:40], shown)
        requests = browser.seen("Network.requestWillBeSent")
        self.assertEqual([request["request"]["url"] for request in requests], [url])

        browser.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        for width in 320, 390, 820, 880, 1280:
            browser.call("Emulation.setDeviceMetricsOverride", width=width, height=700,
                         deviceScaleFactor=1, mobile=width < 800)
            self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), width)
            self.assertGreater(browser.evaluate("document.querySelector('.bar i').offsetWidth"), 3)

        signature = "document.querySelector('#signature').offsetHeight"
        self.assertEqual(browser.evaluate(signature), 0)
        browser.call("Emulation.setEmulatedMedia", media="print")
        self.assertGreater(browser.evaluate(signature), 0)
        self.assertEqual(base64.b64decode(browser.call("Page.printToPDF")["data"])[:4], b"%PDF")

    def test_a_comparison(self):
        for name, title in ("old", "W" * 400), ("new", HOSTILE):
            self.write(name, as_json(HOSTILE, ("200", {"a": title})) + as_json(name + "W" * 90))
        self.marcwalk("diff", "old", "new", "--report", "r.html", status=2)
        browser = Browser(self.folder / "chromium")
        self.addCleanup(browser.close)
        browser.open((self.folder / "r.html").as_uri())
        self.assertEqual(browser.evaluate("document.querySelectorAll('script,img').length"), 0)
        self.assertEqual(browser.evaluate("document.querySelector('ins mark').innerText"), HOSTILE)
        for width in 320, 820, 1280:
            browser.call("Emulation.setDeviceMetricsOverride", width=width, height=700,
                         deviceScaleFactor=1, mobile=width < 800)
            self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), width)


if __name__ == "__main__":
    main(skip=None if CHROMIUM else "chromium is not installed")
