// A search result quotes the text of a page, in which a formula is still TeX.
// A simple one, such as p = 0.5, reads well without its delimiters. The others are left out.
document.addEventListener("DOMContentLoaded", () => {
  if (typeof Search === "undefined") return;
  const textOf = Search.htmlToText;
  Search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    for (const formula of page.querySelectorAll(".math")) {
      const tex = formula.textContent.trim().slice(2, -2);
      formula.textContent = /[\\{^]/.test(tex) ? "[formula]" : tex;
    }
    return textOf(page.documentElement.outerHTML, anchor);
  };
});
