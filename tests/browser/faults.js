// Everything wrong with the type inside an element: too small, cut off, or on top of other type.

/** @param {Element} root @returns {string[]} */
export function faults(root) {
  const bounds = root.getBoundingClientRect();
  /** @type {{words: string, box: DOMRect}[]} */
  const pieces = [];
  const found = [];
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const [parent, words] = [/** @type {Element} */ (node.parentElement), node.textContent?.trim() ?? ""];
    const hidden = parent.closest("option, .hbic-unlabelled > label");
    if (!words || hidden || !parent.checkVisibility({ visibilityProperty: true })) continue;
    const size = Number.parseFloat(getComputedStyle(parent).fontSize);
    if (size < 12) found.push(`${words} is ${size} px`);
    const range = document.createRange();
    range.selectNodeContents(node);
    const limit = parent.closest("svg, .hbic-panel")?.getBoundingClientRect() ?? bounds;
    const turned = parent.getAttribute("transform")?.includes("rotate");
    for (const { x, y, width, height } of range.getClientRects()) {
      // A line's box is taller than its letters.
      const [dx, dy] = turned ? [(width - 0.9 * size) / 2, 0.5] : [0.5, (height - 0.9 * size) / 2];
      const box = new DOMRect(x + dx, y + dy, width - 2 * dx, height - 2 * dy);
      const inside = (/** @type {DOMRect} */ outer) =>
        box.left >= outer.left - 0.5 &&
        box.right <= outer.right + 0.5 &&
        box.top >= outer.top - 0.5 &&
        box.bottom <= outer.bottom + 0.5;
      if (!inside(limit) || !inside(bounds)) found.push(`${words} is cut off`);
      for (const other of pieces) {
        const [a, b] = [box, other.box];
        if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
          found.push(`${words} overlaps ${other.words}`);
      }
      pieces.push({ words, box });
    }
  }
  return pieces.length ? found : ["there is no type"];
}
