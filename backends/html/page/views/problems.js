// The errors and warnings of the latest save. A click goes to the place.

import { find, make } from "./dom.js";

/** @import { PlaceData, ProblemData } from "../data.js" */

/** @param {ProblemData[]} problems @param {(place: PlaceData) => void} onPlace */
export function showProblems(problems, onPlace) {
  for (const [id, severity] of [
    ["error", "error"],
    ["warnings", "warning"],
  ]) {
    const box = find(id, HTMLElement);
    const buttons = problems
      .filter((each) => each.severity === severity)
      .map(({ text, place }) => {
        const button = make("button", severity === "error" ? text : text.split("\n")[0]);
        button.title = text;
        button.onclick = () => place && onPlace(place);
        return button;
      });
    // A screen reader would read them out again.
    if (box.textContent !== buttons.map((each) => each.textContent).join(""))
      box.replaceChildren(...buttons);
    box.hidden = !buttons.length;
  }
}
