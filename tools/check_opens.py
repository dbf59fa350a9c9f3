"""Fail unless an installed program lands in a live explorer: python -m tools.check_opens --help"""

import argparse
import json
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect

import hbic_widgets as hw

from .browser import WINDOW, Server, chromium, run_all, serve, write_notebook


def check_slider(page: Page) -> None:
    """The numbers in a plot must follow N. The sentence need not, because a nearby N may give the same choice."""
    final = page.locator("[data-notice='']")
    expect(final.locator(".hbic-says")).to_contain_text("These data have 3 factors.")
    plot = final.locator(".hbic-plot:visible").first
    expect(plot.locator("text[data-key]").first).to_be_attached()
    before = plot.text_content()
    assert before
    rows = page.get_by_role("slider", name="Rows, N")
    rows.press("ArrowRight")
    expect(rows).to_have_attribute("aria-valuenow", "275")
    expect(plot).to_be_visible()
    expect(plot).not_to_have_text(before)


def check_saving(page: Page, folder: Path) -> None:
    sentence = hw.Explorer(n=275).sentence
    expect(page.locator("[data-notice=''] .hbic-says")).to_have_text(sentence)
    with page.expect_response(lambda reply: reply.request.method == "PUT" and "/api/contents/" in reply.url):
        page.keyboard.press("Control+s")
    (output,) = json.loads((folder / "00_explorer.ipynb").read_bytes())["cells"][0]["outputs"]
    assert sorted(output["data"]) == ["image/png", "text/plain"] and output["data"]["text/plain"] == [sentence]
    expect(page.locator(".hbic-says")).to_have_count(1)
    expect(page.get_by_text("Jupyter news")).to_have_count(0)


def check_upload(page: Page, server: Server, root: Path) -> None:
    write_notebook(root / "upload.ipynb", "import hbic_widgets as hw\nhw.DataExplorer()")
    page.goto(server.url("/lab/workspaces/upload/tree/upload.ipynb"))
    run_all(page)
    upload_past_jupyters_limit(page)


def upload_past_jupyters_limit(page: Page) -> None:
    """Its own is 10 MB for one message."""
    table = hw.simulate("low", 0.3, 70_000).to_frame().to_csv(index=False).encode()
    assert len(table) > 11_000_000
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files({"name": "big.csv", "mimeType": "text/csv", "buffer": table})
    expect(page.get_by_text("70,000 rows and 10 variables")).to_be_visible()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="hbic-widgets, or with --root, jupyter-lab")
    parser.add_argument("--present", action="store_true", help="open the lecture")
    parser.add_argument("--upload", action="store_true", help="also upload 11 MB")
    parser.add_argument("--root", type=Path, help="the folder that jupyter-lab serves")
    parser.add_argument("--host-config", type=Path, help="a host's own jupyter_server_config.json")
    options = parser.parse_args()
    command = "present" if options.present else "" if options.root else "lab"
    program = [options.program, *([f"--ServerApp.root_dir={options.root}"] if options.root else [])]
    expect.set_options(timeout=120_000)
    with tempfile.TemporaryDirectory() as home:
        if options.host_config:
            (Path(home) / "jupyter_config_dir").mkdir()
            shutil.copy(options.host_config, Path(home) / "jupyter_config_dir/jupyter_server_config.json")
        with serve(command, Path(home), program) as server, chromium() as browser:
            page, asked = browser.new_page(viewport=WINDOW), []
            page.set_default_timeout(120_000)
            page.on("request", lambda request: asked.append(request.url))
            page.goto(server.url() + ("#scene=BIC" if options.present else ""))
            check_slider(page)
            if not options.present:
                check_saving(page, options.root / "notebooks" if options.root else server.folder)
            if options.upload:
                check_upload(page, server, options.root or server.folder)
            assert not [url for url in asked if "/api/news" in url or "/api/update" in url]
    print(f"{Path(options.program).name} {command}: live")


if __name__ == "__main__":
    main()
