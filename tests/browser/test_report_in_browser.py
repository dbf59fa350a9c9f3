from playwright.sync_api import expect

import hbic_widgets as hw


def test_the_report_folds_on_screen_and_unfolds_on_paper(page, faults, ratings, tmp_path):
    hw.write_report(hw.select(ratings(factors=2)), tmp_path / "r.html", k=3)
    page.goto((tmp_path / "r.html").as_uri())
    expect(page.locator(".verdict")).to_be_in_viewport(ratio=1)
    inside = page.get_by_text("Each variable's correlation with each factor").first
    expect(inside).to_be_hidden()
    page.emulate_media(media="print")
    assert inside.evaluate("node => node.checkVisibility()")

    page.emulate_media(media="screen")
    page.locator("details").evaluate_all("all => all.forEach((each) => { each.open = true; })")
    assert faults(page, "body") == []

    # On a phone a wide table scrolls inside its own box, and the page does not.
    page.set_viewport_size({"width": 390, "height": 844})
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator("img").first.bounding_box()["width"] > 550
    assert [each for each in faults(page, "body") if not each.endswith("is cut off")] == []


def test_one_click_selects_the_table_for_word_with_its_title_and_note(page, ratings, tmp_path):
    hw.write_report(hw.select(ratings(factors=2)), tmp_path / "r.html")
    page.goto((tmp_path / "r.html").as_uri())
    page.get_by_text("Loadings at k = 2", exact=True).click()
    page.get_by_text("Table for Word at k = 2").click()
    page.locator(".for-word td").first.click()
    selected = page.evaluate("getSelection().toString()").strip()
    assert selected.startswith("Table 1") and "Cronbach's alpha" in selected and "Click the table" not in selected


def test_on_a_phone_hbics_columns_need_no_scrolling(page, tmp_path):
    hw.write_report(hw.select(hw.bfi()), tmp_path / "r.html")
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto((tmp_path / "r.html").as_uri())
    page.get_by_text("The criteria", exact=True).click()
    for heading in (page.get_by_role("columnheader", name="HBIC", exact=True), page.locator(".lineage thead th").last):
        box = heading.first.bounding_box()
        assert box["x"] + box["width"] <= 390 - 16
