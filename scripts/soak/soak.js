// One runtime's soak: starts the server, loads it, and judges what it reports.
import { spawn } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Clients } from "./clients.js";

export const RUNTIMES = {
  deno: ["run", "-Aq", "--v8-flags=--expose-gc"],
  node: ["--expose-gc"],
  node26: ["--expose-gc"],
};

const ROUNDS = 10;
/** Until this round the heap grows with the code that the engine compiles. */
const WARM_ROUND = 4;
const MIB = 2 ** 20;
/** The same for every length of run, so a longer one finds a smaller leak. */
const MAX_GROWTH = MIB;
/** More than the time limit of a request. */
const PATIENCE_SECONDS = 45;

/** Gives the problems that it found. `args` are those of server.js. */
export async function soak(runtime, requests, args) {
  const server = startServer(runtime, args);
  const problems = [];
  let clients;
  try {
    clients = new Clients((await server.next()).port);
    await inheritConnection(server, clients);
    const reports = await load(server, clients, requests);
    problems.push(...judge(clients, reports));
    problems.push(...await stop(server, clients));
  } catch (error) {
    problems.push(String(error));
  } finally {
    clients?.close();
    server.child.kill("SIGKILL");
  }
  return [...problems, ...server.complaints()];
}

function startServer(runtime, args) {
  const child = spawn(runtime, [...RUNTIMES[runtime], "server.js", ...args], {
    cwd: fileURLToPath(new URL(".", import.meta.url)),
    env: { ...process.env, NO_COLOR: "1" },
  });
  let stderr = "";
  child.stderr.setEncoding("utf8")
    .on("data", (text) => stderr = (stderr + text).slice(0, 4000));
  // `next` tells of a server that has gone.
  child.stdin.on("error", () => {});
  const lines = createInterface({ input: child.stdout })
    [Symbol.asyncIterator]();
  return {
    child,
    ended: once(child, "close"),
    async next() {
      const { done, value } = await within(lines.next(), "answer");
      if (done) throw new Error("The server ended");
      return JSON.parse(value);
    },
    ask(command) {
      child.stdin.write(`${command}\n`);
      return this.next();
    },
    /** The library's warnings, and failures that nobody received. */
    complaints() {
      const text = stderr.replace(DENO_NOTICE, "").trim();
      return text === "" ? [] : [`The server wrote to stderr:\n${text}`];
    },
  };
}

/** Deno 2.9 prints this for any handler that reads `request.signal`. */
const DENO_NOTICE = /^Deno\.serve: request\.signal aborts on success.*$/m;

/**
 * Has a healthy request use a connection that an interrupted one opened. Under
 * load that happens only by chance, and a short run may miss it.
 */
async function inheritConnection(server, clients) {
  await clients.hangUp(() => server.ask("awaitIdleConnection"));
  // These wait for the request to end, and then for its last query.
  await server.ask("report");
  await server.ask("awaitIdleConnection");
  await clients.sendHealthy();
}

async function load(server, clients, requests) {
  const row = (...cells) =>
    console.log(cells.map((cell) => String(cell).padStart(12)).join(""));
  row("requests", "heap MiB", "RSS MiB", "requests/s");
  const reports = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const [start, before] = [performance.now(), clients.sent];
    await clients.sendUntil(Math.round(requests * round / ROUNDS));
    const rate = (clients.sent - before) / (performance.now() - start) * 1000;
    const report = await server.ask("report");
    reports.push(report);
    const { heapUsed, rss } = report;
    row(clients.sent, mib(heapUsed), (rss / MIB).toFixed(), rate.toFixed());
  }
  return reports;
}

const mib = (bytes) => (bytes / MIB).toFixed(2);

function judge({ sent, timedOut, hungUp, wrong }, reports) {
  const { heapUsed, statuses, connections } = reports.at(-1);
  const growth = heapUsed - reports[WARM_ROUND - 1].heapUsed;
  const { 200: healthy = 0, 499: interrupted = 0, 504: late = 0 } = statuses;
  console.log(
    `${sent} requests on ${connections} database connections: ${healthy} ` +
      `answered, ${timedOut} timed out, ${hungUp} hung up (${interrupted} ` +
      `interrupted). The warm heap changed by ${mib(growth)} MiB.`,
  );
  const problems = [...wrong].map(([what, count]) =>
    `${what} (${count} times)`
  );
  if (growth > MAX_GROWTH) problems.push(`The heap grew by ${mib(growth)} MiB`);
  if (late > timedOut) {
    problems.push(`${late - timedOut} requests ran on to the server's limit`);
  }
  // A client can be gone before the server has read its request.
  if (interrupted < hungUp / 2) {
    problems.push("Most hang-ups did not interrupt a request");
  }
  return problems;
}

/** Presses Ctrl-C while a request is running. */
async function stop(server, clients) {
  const last = clients.get("/job?id=0").catch((error) => ({ status: error }));
  await Promise.race([server.ask("awaitRequest"), last]);
  server.child.kill("SIGINT");
  const { status } = await last;
  clients.close();
  const [code, signal] = await within(server.ended, "exit after SIGINT");
  return [
    ...status === 503 ? [] : [`A request got ${status} as the server stopped`],
    ...code === 0 ? [] : [`After SIGINT, the exit code was ${code ?? signal}`],
  ];
}

function within(promise, action) {
  const late = delay(PATIENCE_SECONDS * 1000, undefined, { ref: false }).then(
    () => {
      throw new Error(`The server did not ${action} in ${PATIENCE_SECONDS} s`);
    },
  );
  return Promise.race([promise, late]);
}
