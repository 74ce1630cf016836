import pytest

from benchmarks.archive import write_archive
from ewig_ontology.archive.overview import html
from tests.archive.making import AIC, CLOSED, example_text
from tests.browser import browser, tab  # noqa: F401

MARKUP = "<img src=x onerror=alert(1)></li><script>document.title='x'</script>"
VARIED = f"""{CLOSED}
:scan skos:prefLabel "{MARKUP}" ; dcterms:rights :closed .
:contract skos:prefLabel "{MARKUP}" . :org schema:alternateName "{MARKUP}" .
:aic {AIC} ; dcterms:rights :lost ; skos:prefLabel "{"long" * 60}" ."""


@pytest.fixture
def opened(ewig, tab, tmp_path):  # noqa: F811
    def open_page(path="-", text=None):
        ewig(
            "show", path, "--at", "2030", "--format", "html", "-o", tmp_path / "p.html", stdin=text
        )
        tab.page.goto((tmp_path / "p.html").as_uri())
        return tab

    return open_page


def test_labels_stay_text(opened):
    page = opened(text=example_text(VARIED)).page
    assert page.locator("img, script").count() == 0
    assert page.locator("body").inner_text().count(MARKUP) == 4
    assert "ewig validate" in page.locator(".notice").inner_text()


def test_the_tree_folds_by_keyboard(opened):
    page = opened(text=example_text()).page
    file = page.get_by_text("plan-1908/0001.tif")
    assert file.is_visible()
    for key in ["Tab"] * 4 + ["Enter"]:
        page.keyboard.press(key)
    assert not file.is_visible()
    page.keyboard.press("Space")
    assert file.is_visible()


def test_workflow_position_and_contract_bar(opened):
    page = opened(text=example_text("", ('"5000000000000"', '"56000000"'))).page
    steps = [step.get_attribute("aria-label") for step in page.locator(".steps").all()]
    assert steps == ["stage 2 of 5", "stage 5 of 5"]
    bar = page.get_by_role("meter")
    share = bar.locator("span").bounding_box()["width"] / bar.bounding_box()["width"]
    assert share == pytest.approx(0.25, abs=0.01)


@pytest.mark.parametrize(("scheme", "width"), [("light", 1200), ("dark", 320)])
def test_accessible_and_no_wider_than_the_screen(opened, scheme, width):
    opened_tab = opened(text=example_text(VARIED))
    opened_tab.page.emulate_media(color_scheme=scheme)
    opened_tab.page.set_viewport_size({"width": width, "height": 800})
    assert opened_tab.page.evaluate("document.documentElement.scrollWidth") <= width
    assert opened_tab.serious_violations() == []


def test_a_large_archive_starts_folded_and_drops_files_first(opened, tmp_path, monkeypatch):
    monkeypatch.setattr(html, "_ROWS", 100)
    monkeypatch.setattr(html, "_GROUP", 2)
    page = opened(write_archive(tmp_path / "a.ttl", 30, faulty_every=0)).page
    assert page.locator("summary:visible").count() == 2
    assert page.locator(".steps").count() == 33
    assert page.get_by_text("10 files (10 public), left out without").count() > 0
    monkeypatch.setattr(html, "_ROWS", 40)
    page = opened(tmp_path / "a.ttl").page
    assert page.locator(".row").count() == page.locator(".steps").count() == 33
    assert page.get_by_text("objects and files are left out").is_visible()
