"""The report as a referee meets it: on a phone, on a desktop, by keyboard and on paper."""

import io
import shutil

import pytest
from pypdf import PdfReader

from . import measures


def open_all_evidence(page):
    page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")


def test_nothing_scrolls_sideways(open_page, report, screenshots, screen, scheme):
    page = open_page(report.as_uri(), screen, scheme)
    page.screenshot(path=screenshots / f"report-{screen}-{scheme}.png")
    assert measures.measure_sideways_scroll(page) == 0
    open_all_evidence(page)
    assert measures.measure_sideways_scroll(page) == 0
    # Nor does any part scroll by itself, or run into its neighbour.
    overflowing = page.evaluate(
        """[...document.body.querySelectorAll("*")]
            .filter(part => part.clientWidth > 1 && part.scrollWidth > part.clientWidth + 1)
            .map(part => part.outerHTML.slice(0, 80))"""
    )
    assert overflowing == []


def test_text_is_legible_in_the_readers_colour_scheme(open_page, report, scheme):
    page = open_page(report.as_uri(), scheme=scheme)
    open_all_evidence(page)
    assert measures.is_dark(page) == (scheme == "dark")
    # WCAG 2 asks for 4.5 at its level AA.
    colours = measures.list_text_colours(page)
    assert [pair for pair in colours if measures.measure_contrast(*pair) < 4.5] == []


def test_the_file_alone_has_every_image_and_the_end_of_every_link(open_page, report, tmp_path):
    alone = shutil.copy(report, tmp_path / "alone.html")
    page = open_page(alone.as_uri())
    open_all_evidence(page)
    assert page.locator("img").count() > 0
    assert measures.find_broken_images(page) == []
    names = page.evaluate("[...document.querySelectorAll('[id]')].map(part => '#' + part.id)")
    links = page.evaluate("[...document.links].map(link => link.getAttribute('href'))")
    assert [link for link in links if link not in names and not link.startswith("https:")] == []
    assert len(set(names)) == len(names)


def test_the_first_screen_has_the_verdict_fig_2_and_the_start_of_the_table(open_page, report):
    page = open_page(report.as_uri())
    for selector in ("#verdict", "figure:has-text('Fig. 2')", "#results tbody tr"):
        assert page.locator(selector).count() > 0, f"there is no {selector}"
        box = page.locator(selector).first.bounding_box()
        assert box["y"] + box["height"] <= page.viewport_size["height"], selector


def test_the_keyboard_alone_opens_every_claim(open_page, report, screen):
    page = open_page(report.as_uri(), screen)
    claims = page.locator("article")
    assert claims.count() > 0
    assert page.locator("article:visible").count() == 0, "evidence should start closed"
    for _ in range(page.locator("summary, a[href]").count()):
        page.keyboard.press("Tab")
        tag = page.evaluate("document.activeElement.tagName")
        outline = page.evaluate("getComputedStyle(document.activeElement).outlineStyle")
        assert outline != "none", f"the focus on {tag} cannot be seen"
        if tag == "SUMMARY":
            page.keyboard.press("Enter")
    assert page.locator("article:visible").count() == claims.count()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_in_print_it_takes_four_pages_at_most(open_page, report, screenshots, paper):
    # From a dark screen, which must not reach the paper.
    page = open_page(report.as_uri(), scheme="dark")
    printed = page.pdf(format=paper, path=screenshots / f"report-{paper}.pdf")
    sheets = PdfReader(io.BytesIO(printed)).pages
    assert len(sheets) <= 4
    assert len(sheets[0].images) > 0, "Fig. 2 belongs on the first page"

    # The pages are few because the text is short, not because it is cut off or tiny.
    text = "".join("".join(sheet.extract_text().split()) for sheet in sheets)
    for heading in page.locator("#results tbody th, main > h2").all_inner_texts():
        assert "".join(heading.split()) in text.replace("ﬁ", "fi").replace("ﬀ", "ff")
    page.emulate_media(media="print")
    size = page.locator("#results td").first.evaluate("cell => getComputedStyle(cell).fontSize")
    assert float(size.removesuffix("px")) * 72 / 96 >= 9
    assert not measures.is_dark(page)
