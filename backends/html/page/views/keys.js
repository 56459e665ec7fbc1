// The keyboard. A control has the keys that it knows only if it was reached by keyboard too.

/**
 * @typedef {Record<string, () => void>} Keys By the key's name in lower case, after any "shift+".
 */

const MOVES = /^(arrow|home|end|page)/;

/** @param {Keys} keys */
export function listenToKeys(keys) {
  /** @type {Element | null} */
  let clicked = null;
  let isClickEnding = false;
  // A click on a label moves the focus only as it ends. On a busy page, a key may beat the timer.
  const endClick = () => {
    if (isClickEnding) clicked = document.activeElement;
    isClickEnding = false;
  };
  document.addEventListener(
    "click",
    ({ detail: clicks }) => {
      if (!clicks) return;
      isClickEnding = true;
      setTimeout(endClick);
    },
    true,
  );
  document.addEventListener("focusin", () => (clicked = null));
  document.addEventListener("keydown", (event) => {
    endClick();
    const [key, { target }] = [event.key.toLowerCase(), event];
    const isByPointer = target === clicked;
    const action = (event.shiftKey && keys[`shift+${key}`]) || keys[key];
    if (
      !action ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      isTakenBy(target, key, isByPointer)
    )
      return;
    event.preventDefault();
    // Some browsers press a control when the space bar comes up again.
    if (isByPointer && target instanceof HTMLElement && target.matches("input, button, summary"))
      target.blur();
    action();
  });
}

/** @param {EventTarget | null} target @param {string} key @param {boolean} isByPointer */
function isTakenBy(target, key, isByPointer) {
  if (!(target instanceof HTMLElement) || key === "escape") return false;
  if (target.matches("[type=search], select")) return true;
  if (target.matches("[type=number]")) return key !== " ";
  if (isByPointer) return false;
  if (key === " ") return target.matches("[type=checkbox], button, summary");
  return MOVES.test(key) && target.matches("[type=range]:not(#seek)");
}
