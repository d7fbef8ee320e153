// The process under test: examples/server.ts in front of a pool of `pg`.
// Arguments: the compiled example's URL, the database's port, a planted fault.
//
// It prints its port, then answers each command on stdin with a line of JSON.
// It stops on SIGINT, or when stdin ends.
import { once } from "node:events";
import { createServer } from "node:http";
import process from "node:process";
import { createInterface } from "node:readline";
import pg from "pg";
import { CountDownLatch, future, pause, run } from "../../dist/mod.js";

const CONNECTIONS = 4;
/** Far more than a healthy request takes, even on a busy machine. */
const SECONDS = 30;

const [example, databasePort, planted] = process.argv.slice(2);
const { fetchHandler, newApp, nodeListener } = await import(example);

const counts = { connections: 0, statuses: {} };
let running = 0;

const database = new pg.Pool({
  host: "127.0.0.1",
  port: Number(databasePort),
  user: "postgres",
  password: "",
  database: "postgres",
  ssl: false,
  max: CONNECTIONS,
  // So that requests of every kind keep opening connections.
  maxUses: 50,
}).on("connect", () => counts.connections++);

function findJob(id) {
  // PGlite has one session for all connections, where the several messages of
  // queries with parameters would mix. `id` is a whole number.
  const text = `select id, done from jobs where id = ${id}`;
  return new Promise((resolve, reject) => {
    // The callback runs in the scope that opened the connection. Work that it
    // starts is refused if that scope was interrupted, and the request fails.
    database.query(text, (error, result) => {
      if (error) reject(error);
      else resolve(future(() => result.rows[0]));
    });
  });
}

const app = newApp({
  seconds: SECONDS,
  size: CONNECTIONS,
  maxQueue: 1000,
  findJob,
});
const neverOpens = new CountDownLatch(1);
const counted = {
  async answer(target, clientLeft) {
    running++;
    if (planted === "leak") run(() => neverOpens.await());
    const reply = await app.answer(target, clientLeft);
    counts.statuses[reply.status] = (counts.statuses[reply.status] ?? 0) + 1;
    running--;
    return reply;
  },
};

/** Gives the port, and a function that closes it and waits for the replies. */
async function listen() {
  if ("Deno" in globalThis) {
    const address = { hostname: "127.0.0.1", port: 0, onListen() {} };
    const server = Deno.serve(address, fetchHandler(counted));
    return { port: server.addr.port, close: () => server.shutdown() };
  }
  const server = createServer(nodeListener(counted)).listen(0, "127.0.0.1");
  // Else it can close an idle connection just as the client sends on it.
  server.keepAliveTimeout = 0;
  await once(server, "listening");
  const close = () => once(server.close(), "close");
  return { port: server.address().port, close };
}

async function report() {
  // A request whose hang-up was missed holds this up until its time limit.
  do await pause(0.02); while (running > 0);
  // What a finalizer lets go of is collected only the next time.
  for (let i = 0; i < 3; i++) {
    globalThis.gc();
    await pause(0.01);
  }
  const { heapUsed, rss } = process.memoryUsage();
  return { heapUsed, rss, ...counts };
}

async function until(condition) {
  while (!condition() && !process.stdin.destroyed) await pause(0.005);
  return {};
}

const COMMANDS = {
  report,
  awaitRequest: () => until(() => running > 0),
  awaitIdleConnection: () => until(() => database.idleCount > 0),
};
const server = await listen();
const commands = createInterface({ input: process.stdin })
  .on(
    "line",
    async (name) => console.log(JSON.stringify(await COMMANDS[name]())),
  )
  .on("close", stop);
process.once("SIGINT", () => commands.close());
console.log(JSON.stringify({ port: server.port }));

/** With no `process.exit`: whatever is left running keeps the process alive. */
async function stop() {
  process.stdin.destroy();
  await Promise.all([server.close(), app.stop()]);
  await database.end();
}
