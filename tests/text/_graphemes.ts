import * as fc from "fast-check";

const segmenter = new Intl.Segmenter();

export const graphemesOf = (text) =>
  Array.from(segmenter.segment(text), ({ segment }) => segment);

/** Runs of pieces that join in every way: marks, joiners, flags, jamo, halves. */
export const trickyTexts = fc.array(
  fc.tuple(
    fc.constantFrom(
      ..."ab é©\r\n\u0301\u200d\ufe0f👩👍🏽🇫🇷한\u1100\u1161\u0600क्",
      "\ud83d",
      "\udc69",
      "👨‍👩‍👧",
    ),
    fc.constantFrom(1, 1, 1, 1, 1, 2, 3, 63, 200),
  ).map(([piece, count]) => piece.repeat(count)),
  { maxLength: 20, size: "max" },
).map((runs) => runs.join(""));

/** How many code units `code` hands to segmenters. */
export function unitsSegmented(code) {
  const { segment } = Intl.Segmenter.prototype;
  let units = 0;
  Intl.Segmenter.prototype.segment = function (text) {
    units += text.length;
    return segment.call(this, text);
  };
  try {
    code();
  } finally {
    Intl.Segmenter.prototype.segment = segment;
  }
  return units;
}
