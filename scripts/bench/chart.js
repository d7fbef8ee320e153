// Draws ratios as bars on a logarithmic axis, growing either way from 1.
const COLOURS = ["#0b7285", "#e8590c", "#adb5bd"];
const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [960, 440, 50, 64, 10, 12];

function text(x, y, content, attributes = "") {
  const safe = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y}" ${attributes}>${safe}</text>`;
}

function box(x, y, width, height, fill) {
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`;
}

/** `rows` are `{ title, ratios }`, with one ratio for each of `labels`. */
export function chart(labels, rows) {
  const all = rows.flatMap((row) => row.ratios).filter(Number.isFinite);
  const [low, high] = [Math.min(0.5, ...all), Math.max(2, ...all)];
  const x = (ratio) =>
    LEFT + Math.round(
      Math.log(ratio / low) / Math.log(high / low) * (WIDTH - LEFT - RIGHT),
    );
  const step = labels.length * BAR + GAP;
  const bottom = TOP + rows.length * step;
  const title = "Our speed over the best peer's (right of 1× is faster)";
  const parts = [
    box(0, 0, WIDTH, bottom + 28, "white"),
    text(12, 24, title, 'font-size="15" font-weight="bold"'),
  ];
  labels.forEach((label, i) => {
    parts.push(box(LEFT + 130 * i, 38, BAR, BAR, COLOURS[i]));
    parts.push(text(LEFT + 130 * i + 15, 47, label));
  });
  for (const tick of [0.1, 0.5, 1, 2, 5, 10, 100, 1000]) {
    if (tick < low || tick > high) continue;
    const colour = tick === 1 ? "#212529" : "#e9ecef";
    parts.push(box(x(tick), TOP - 6, 1, bottom - TOP + 6, colour));
    parts.push(text(x(tick), bottom + 16, `${tick}×`, 'text-anchor="middle"'));
  }
  rows.forEach(({ title, ratios }, row) => {
    const top = TOP + row * step;
    parts.push(text(LEFT - 12, top + step / 2 - 2, title, 'text-anchor="end"'));
    ratios.forEach((ratio, i) => {
      if (!Number.isFinite(ratio)) return;
      const [from, to] = [x(Math.min(ratio, 1)), x(Math.max(ratio, 1))];
      const y = top + i * BAR;
      const figure = `${Number(ratio.toPrecision(2))}×`;
      parts.push(box(from, y, to - from, BAR - 1, COLOURS[i]));
      parts.push(text(to + 4, y + BAR - 2, figure, 'font-size="9"'));
    });
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${
    bottom + 28
  }" font-family="sans-serif" font-size="12" fill="#212529" role="img">
<title>${title}</title>
${parts.join("\n")}
</svg>
`;
}
