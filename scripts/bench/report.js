// Turns results into Markdown, and puts it in docs/performance.md.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import { chart } from "./chart.js";
import { costs } from "./costs.js";
import { workloads } from "./workloads/mod.js";

const [START, END] = ["<!-- measured -->", "<!-- end measured -->"];

const digits = (x, count = 3) => String(Number(x.toPrecision(count)));
const ratioOf = ({ ours, peers }) => peers[0]?.[1] / ours;

function time(ns) {
  if (ns < 1e3) return `${digits(ns)} ns`;
  return ns < 1e6 ? `${digits(ns / 1e3)} µs` : `${digits(ns / 1e6)} ms`;
}

function table(header, rows) {
  if (rows.length === 0) return "";
  return [header, header.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function measured(all, results) {
  return Object.entries(all).filter(([name]) => name in results[0].figures);
}

function ratioCell(figure, goal) {
  if (figure.peers.length === 0) return "no peer runs";
  const ratio = ratioOf(figure);
  return `${digits(ratio, ratio < 1 ? 2 : 3)}×${
    ratio < goal ? " (missed)" : ""
  }`;
}

function details({ label, figures }, compared) {
  const rows = compared.map(([name, { title }]) => {
    const { ours, tenfold, peers: [best] } = figures[name];
    const peer = best ? [best[0], time(best[1])] : ["", ""];
    return [title, time(ours), ...peer, tenfold ? time(tenfold) : ""];
  });
  const header = ["Workload", "Ours", "Best peer", "Its time", "Ours at 10×"];
  const failed = compared.flatMap(([name]) => figures[name].failed);
  const note = `Did not run here: ${[...new Set(failed)].join(", ")}.`;
  return [`### ${label}`, table(header, rows), failed.length > 0 && note];
}

export function tables(results, rounds) {
  const labels = results.map(({ label }) => label);
  const compared = measured(workloads, results);
  const ratios = compared.map(([name, { title, goal, denoGoal }]) => [
    title,
    (goal ? `${goal}×` : "") + (denoGoal ? ` (Deno ${denoGoal}×)` : ""),
    ...results.map(({ label, figures }) =>
      ratioCell(figures[name], label.startsWith("Deno") && denoGoal || goal)
    ),
  ]);
  const others = measured(costs, results).map(([name, { title, unit }]) => [
    title,
    ...results.map(({ figures }) => `${digits(figures[name])} ${unit}`),
  ]);
  const { devDependencies } = JSON.parse(fs.readFileSync("package.json"));
  const peers = Object.entries(devDependencies).map((peer) => peer.join(" "));
  return [
    "## Our speed over the best peer's",
    table(["Workload", "Goal", ...labels], ratios),
    "## Other costs",
    table(["Cost", ...labels], others),
    "## Time for one operation",
    ...results.flatMap((result) => details(result, compared)),
    "## Setup",
    `${
      os.cpus()[0].model
    }, ${os.availableParallelism()} cores, ${os.type()}; ` +
    `medians of ${rounds} rounds. Peers: ${peers.join(", ")}.`,
  ].filter(Boolean).join("\n\n");
}

export function writeDocs(results, rounds) {
  const path = "../../docs/performance.md";
  const page = fs.readFileSync(path, "utf8");
  const head = page.slice(0, page.indexOf(START) + START.length);
  const tail = page.slice(page.indexOf(END));
  fs.writeFileSync(path, [head, tables(results, rounds), tail].join("\n\n"));
  const rows = measured(workloads, results).map(([name, { title }]) => ({
    title: title.replaceAll("`", ""),
    ratios: results.map(({ figures }) => ratioOf(figures[name])),
  }));
  const labels = results.map(({ label }) => label);
  const picture = "../../docs/performance.svg";
  fs.writeFileSync(picture, chart(labels, rows));
  execFileSync("deno", ["fmt", "--quiet", path, picture]);
}
