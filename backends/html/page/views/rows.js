// The source files as one text, wrapped into rows of equal height.

/** @import { FileData } from "../data.js" */

/** @typedef {{start: number, end: number, line?: number, file?: string}} Row */

/** @param {FileData[]} files @param {number} width In characters. */
export function rowsOf(files, width) {
  /** @type {Row[]} */
  const rows = [];
  let start = 0;
  for (const { name, text, firstLine } of files) {
    rows.push({ start, end: start, file: name });
    text.split("\n").forEach((line, index) => {
      let done = 0;
      do {
        const length = fitting(line.slice(done, done + width + 1), width);
        rows.push({
          start: start + done,
          end: start + done + length,
          line: done ? 0 : firstLine + index,
        });
        done += length;
      } while (done < line.length);
      start += line.length + 1;
    });
  }
  return rows;
}

/** How much of this text goes into a row. @param {string} text @param {number} width */
function fitting(text, width) {
  // Characters of East Asian scripts, and emoji, are twice as wide.
  const room = Math.max(
    width - (text.match(/[\u2e80-\ud7ff\uff00-\uff60]/g)?.length ?? 0),
    width >> 1,
  );
  if (text.length <= room) return text.length;
  const space = text.lastIndexOf(" ", room - 1) + 1;
  return space > room / 2 ? space : room - Number(/[\udc00-\udfff]/.test(text[room]));
}
