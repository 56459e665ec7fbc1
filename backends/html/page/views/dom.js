// Small helpers for the page's elements.

/** @template {HTMLElement} T @param {string} id @param {new () => T} type @returns {T} */
export function find(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no #${id}`);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {string} [text] @param {string} [className]
 */
export function make(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** Steps of the golden angle keep neighbours apart. @param {number} track */
export function colourOf(track, lightness = "var(--track-light)") {
  return `hsl(${(225 + track * 137.5) % 360} 64% ${lightness})`;
}
