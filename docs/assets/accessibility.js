// What the theme leaves out for people who use a keyboard or a screen reader.
document.querySelector(".md-search")?.setAttribute("aria-label", "Search");

function makeScrollersFocusable() {
  for (const element of document.querySelectorAll(".md-typeset__scrollwrap, pre > code")) {
    if (element.scrollWidth > element.clientWidth) element.tabIndex = 0;
  }
}
for (const event of ["load", "resize", "change"]) addEventListener(event, makeScrollersFocusable);

// A diagram that is wider than a phone starts at its middle, as its edges are mostly empty.
for (const diagram of document.querySelectorAll(".diagram")) {
  diagram.scrollLeft = (diagram.scrollWidth - diagram.clientWidth) / 2;
}

const current = document.querySelector(".siblings [aria-current]");
if (current) current.parentNode.scrollTop = current.offsetTop - current.parentNode.clientHeight / 2;
