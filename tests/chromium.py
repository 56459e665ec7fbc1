"""Real Chromium, through selenium."""

import shutil
from contextlib import contextmanager
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait


class Browser(webdriver.Chrome):
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium") or ""
        for flag in (
            *("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--mute-audio"),
            *("--window-size=1280,760", "--disable-background-networking"),
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        super().__init__(options, webdriver.ChromeService(shutil.which("chromedriver")))

    def open(self, url):
        self.get(url)
        self.wait_for("document.getElementById('save').href")

    def run(self, code, *arguments):
        """In an async function, which sees the page's `transport` and `roll`."""
        script = f"""return (async () => {{
            const {{ transport, roll }} = await import("midic/main.js"); {code} }})()"""
        return self.execute_script(script, *arguments)

    def wait_for(self, expression):
        return WebDriverWait(self, 20, 0.02).until(lambda _: self.run(f"return {expression}"))

    def download(self, selector, name):
        """Clicks, and gives the file that this saves in the working folder."""
        folder = {"behavior": "allow", "downloadPath": str(Path.cwd())}
        self.execute_cdp_cmd("Page.setDownloadBehavior", folder)
        self.run("document.querySelector(arguments[0]).click()", selector)
        WebDriverWait(self, 60, 0.02).until(lambda _: Path(name).exists())
        return Path(name).read_bytes()

    def pinch(self, selector, factor):
        box = self.one(selector).rect
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for kind, reach in (("touchStart", 40), ("touchMove", 40 * factor), ("touchEnd", 0)):
            fingers = [{"x": x + side * reach, "y": y, "id": side + 1} for side in (-1, 1) if reach]
            self.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    @contextmanager
    def colour_scheme(self, scheme):
        wanted = [{"name": "prefers-color-scheme", "value": scheme}]
        self.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": wanted})
        try:
            yield
        finally:
            self.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": []})

    def one(self, selector):
        return self.find_element("css selector", selector)
