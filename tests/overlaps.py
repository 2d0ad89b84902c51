"""Finding text that overprints: in a figure, and on a page in the browser."""

import html
import json
import os
import re
import shutil
import subprocess
from itertools import combinations
from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

# At the width of the printed text. It lists lines that overlap, cells whose texts nearly touch, and what sticks out.
_PROBE = """<style>body { width: 178mm !important; font-size: 9.5pt !important; padding: 0 !important }
.table { overflow: visible !important }</style><script>
const faults = [], boxes = [], page = document.body.getBoundingClientRect();
const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
for (let node; node = walker.nextNode();) {
  if (!node.data.trim() || node.parentElement.closest("script, style")) continue;
  const range = document.createRange();
  range.selectNodeContents(node);
  const cell = node.parentElement.closest("td, th, dt, dd"), text = node.data.trim().slice(0, 40);
  for (const box of range.getClientRects()) if (box.width) boxes.push({box, cell, node, text});
}
for (const [place, one] of boxes.entries()) {
  if (one.box.right > page.right + 1) faults.push(`sticks out: ${one.text}`);
  for (const other of boxes.slice(place + 1, place + 120)) {
    const across = Math.max(one.box.left, other.box.left) - Math.min(one.box.right, other.box.right);
    const down = Math.max(one.box.top, other.box.top) - Math.min(one.box.bottom, other.box.bottom);
    const gap = one.cell && other.cell && one.cell !== other.cell ? 7 : -1;
    if (one.node !== other.node && down < -2 && across < gap) faults.push(`${one.text} | ${other.text}`);
  }
}
document.body.textContent = "FAULTS" + JSON.stringify({faults, lines: boxes.length}) + "FAULTS";
</script></body>"""


def browser(page, *flags):
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not program and not os.environ.get("CI"):
        pytest.skip("needs Chromium on PATH")
    quiet = "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"
    command = [
        program,
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        *quiet,
        f"--user-data-dir={Path.cwd()}/profile",
    ]
    command += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    finished = subprocess.run([*command, *flags, Path(page).resolve().as_uri()], capture_output=True, timeout=120)
    assert finished.returncode == 0
    return finished.stdout.decode()


def on_the_page(text):
    """The faults of a page's HTML. The report itself allows no script, so a copy of it is measured."""
    text = re.sub(r'<meta http-equiv="Content-Security-Policy"[^>]*>', "", text)
    Path("probed.html").write_text(text.replace("</body>", _PROBE), encoding="utf-8")
    found = json.loads(html.unescape(browser("probed.html", "--dump-dom").split("FAULTS")[1]))
    assert found["lines"] > 50
    return found["faults"]


def in_the_figure(figure):
    """The texts that overlap each other, or leave the figure. Only those that are really drawn count."""
    drawn, draw = {}, Text.draw

    def note(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text().strip():
            drawn[text] = Text.get_window_extent(text, renderer)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", note)
        FigureCanvasAgg(figure).draw()
    assert drawn
    page, slack = figure.bbox.padded(2), (figure.dpi / 72, -figure.dpi / 144)  # words need a point between them
    faults = [
        f"cut off: {text.get_text()}"
        for text, box in drawn.items()
        if not all(page.contains(*p) for p in box.corners())
    ]
    pairs = combinations(drawn.items(), 2)
    return faults + [
        f"{a.get_text()} | {b.get_text()}" for (a, one), (b, other) in pairs if one.padded(*slack).overlaps(other)
    ]
