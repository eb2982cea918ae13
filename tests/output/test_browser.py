"""The web page, in Chromium."""

import pytest
from playwright.sync_api import sync_playwright

from tests.support.programs import case, needs, run

pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture(scope="module")
def browser():
    program = needs("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a solution offline. No error may occur, and nothing but the page may be fetched."""
    context, events = browser.new_context(offline=True), []

    def opened(name, width=1000):
        path = tmp_path / "solution.html"
        assert run("solve", case(name), "-o", path).status == 0
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("pageerror", events.append)
        page.on("request", lambda sent: sent.url == path.as_uri() or events.append(sent.url))
        page.goto(path.as_uri())
        return page

    yield opened
    context.close()
    assert events == []


def test_the_slider_changes_the_load_and_the_diagram(visit):
    slider = visit("portal-udl").locator(".slider")
    shown = slider.locator(".stop:visible")
    assert "3.130" in shown.inner_text()
    assert "nowhere exceeded" in shown.inner_text()
    before = shown.locator("polygon").first.get_attribute("points")
    slider.locator("input").press("ArrowRight")
    slider.locator("input").press("ArrowRight")
    assert "3.158" in shown.inner_text()  # 60/19, with the hinge at midspan
    assert shown.locator("polygon").first.get_attribute("points") != before


def test_the_mechanism_moves(visit):
    heights = visit("portal-pinned").evaluate(
        """() => {
          const hinge = document.querySelectorAll("circle:has(animate)")[1];
          hinge.ownerSVGElement.pauseAnimations();
          const at = (t) => (hinge.ownerSVGElement.setCurrentTime(t), hinge.cy.animVal.value);
          return [at(0), at(2.4)];
        }"""
    )
    assert heights[0] > heights[1] + 5


@pytest.mark.parametrize("name", ["portal-udl", "two-bay", "building-3x2-udl"])
def test_it_fits_a_phone(visit, name):
    assert visit(name, width=360).evaluate("document.documentElement.scrollWidth") <= 360


def test_it_prints_without_the_slider(visit):
    page = visit("portal-udl")
    page.emulate_media(media="print")
    assert not page.locator("input").is_visible()
    assert page.locator(".boxed").is_visible()
    assert page.pdf().startswith(b"%PDF")
