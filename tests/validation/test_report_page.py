"""The HTML report in a browser."""

import pytest

from tests.browser import browser, tab  # noqa: F401
from tests.samples import edited, write

MARKUP = "<img src=x onerror=alert(1)>"
FAULTY = edited(
    "stage:pre-ingest",
    f'"{MARKUP}{"x" * 120}"',
    add="".join(f":entity pcdm:hasFile :file{n} .\n" for n in range(7)),
)


@pytest.mark.parametrize(("scheme", "width"), [("light", 1200), ("dark", 1200), ("light", 340)])
def test_the_page_is_accessible_fits_and_keeps_text_as_text(scheme, width, tab, ewig, tmp_path):  # noqa: F811
    report, page = tmp_path / "report.html", tab.page
    ewig("validate", write(tmp_path, FAULTY), "--format", "html", "-o", report)
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(report.as_uri())

    assert page.inner_text(".verdict") == "Does not conform: 1 error and 7 warnings."
    assert MARKUP in page.inner_text("section.error")
    assert page.locator("img").count() == 0
    assert page.locator("li:visible").count() == 6
    page.get_by_text("2 more").click()
    assert page.locator("li:visible").count() == 8
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert tab.serious_violations() == []
