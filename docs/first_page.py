"""Page one of the walk-through's report, as the README shows it. It needs Chromium and pdftoppm on the PATH."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parent
QUIET = "--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update"

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        case = re.findall(r"```toml\n(.*?)```", (DOCS / "walk-through.md").read_text("utf-8"), re.S)[0]
        Path(scratch, "P4.toml").write_text(case, encoding="utf-8")
        as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        browser = ["chromium", "--headless", *QUIET, *as_root, "--user-data-dir=profile", "--no-pdf-header-footer"]
        for command in (
            [sys.executable, "-m", "compare", "compare", "P4.toml", "--out", "."],
            [*browser, "--print-to-pdf=report.pdf", Path(scratch, "report.html").as_uri()],
            ["pdftoppm", "-r", "90", "-png", "-singlefile", "report.pdf", str(DOCS / "images" / "page-one")],
        ):
            subprocess.run(command, cwd=scratch, check=True, capture_output=True)
