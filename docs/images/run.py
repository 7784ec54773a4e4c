"""Makes `run.png`, beside this file, from `reports/audit.html`."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

HERE = Path(__file__).resolve().parent
ONLY_THE_VIEWER = """
    main > :not(#run), h2, .tools, .keys { display: none !important }
    body { background: none }
"""

with sync_playwright() as playwright:
    browser = playwright.chromium.launch(
        executable_path=shutil.which(os.environ.get("ZXGOI_CHROMIUM") or "chromium"),
        args=["--disable-background-networking", "--disable-component-update"],
    )
    page = browser.new_page(
        viewport={"width": 860, "height": 640}, device_scale_factor=1.5, reduced_motion="reduce"
    )
    page.goto((HERE.parents[1] / "reports" / "audit.html").as_uri())
    page.add_style_tag(content=ONLY_THE_VIEWER)
    page.get_by_role("button", name="Next step").click(click_count=3)
    page.mouse.move(0, 0)
    page.locator(".viewer").screenshot(path=HERE / "run.png", omit_background=True)
