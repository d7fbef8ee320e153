// The load. Of ten requests, eight are healthy, one times out and one hangs up.
import { once } from "node:events";
import { Agent, get } from "node:http";
import { connect } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { JOBS } from "./database.js";

const CLIENTS = 32;
const HOST = "127.0.0.1";

export class Clients {
  #port;
  #agent = new Agent({ keepAlive: true });
  sent = 0;
  timedOut = 0;
  hungUp = 0;
  /** From each way in which a reply was wrong to how often it was. */
  wrong = new Map();

  constructor(port) {
    this.#port = port;
  }

  async sendUntil(total) {
    await Promise.all(Array.from({ length: CLIENTS }, async () => {
      while (this.sent < total) await this.#send();
    }));
  }

  async #send() {
    const n = this.sent;
    // From 1 to 41 ms, which finds a request queued, in a query or in a pause.
    const milliseconds = 1 + n % 41;
    if (n % 10 === 0) await this.hangUp(() => delay(milliseconds));
    else if (n % 10 === 5) await this.#timeOut(milliseconds);
    else await this.sendHealthy();
  }

  async sendHealthy() {
    const id = 1 + this.sent++ % JOBS;
    const { status, body } = await this.get(`/job?id=${id}`);
    if (status !== 200) this.#note(`A healthy request got ${status} ${body}`);
    else if (JSON.parse(body).id !== id) {
      this.#note("A request got another's row");
    }
  }

  async #timeOut(milliseconds) {
    this.sent++;
    const { status } = await this.get(
      `/job?id=0&seconds=${milliseconds / 1000}`,
    );
    if (status === 504) this.timedOut++;
    else this.#note(`A request that should time out got ${status}`);
  }

  get(path) {
    const options = { host: HOST, port: this.#port, path, agent: this.#agent };
    return new Promise((resolve, reject) => {
      const request = get(options, (response) => {
        let body = "";
        response.setEncoding("utf8").on("error", reject)
          .on("data", (text) => body += text)
          .on("end", () => resolve({ status: response.statusCode, body }));
      }).on("error", reject);
      request.setTimeout(
        60_000,
        () => request.destroy(new Error(`No reply to ${path}`)),
      );
    });
  }

  /** Sends a request, and leaves once `wait` is done. */
  async hangUp(wait) {
    // One sends TCP's FIN, the other its RST.
    const how = this.sent++ % 20 === 0 ? "destroy" : "resetAndDestroy";
    const socket = connect(this.#port, HOST);
    await once(socket, "connect");
    socket.on("error", ({ code }) => this.#note(`A waiting client got ${code}`))
      .on("data", () => this.#note("A request with no end got a reply"))
      .write(`GET /job?id=0 HTTP/1.1\r\nHost: ${HOST}\r\n\r\n`);
    await wait();
    socket[how]();
    this.hungUp++;
  }

  #note(problem) {
    this.wrong.set(problem, (this.wrong.get(problem) ?? 0) + 1);
  }

  close() {
    this.#agent.destroy();
  }
}
