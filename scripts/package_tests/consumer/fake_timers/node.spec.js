import { mock, test } from "node:test";
import { defineCases } from "./cases.js";

const realSetImmediate = setImmediate;
const turn = () => new Promise((resolve) => realSetImmediate(resolve));

for (const fakesClock of [true, false]) {
  defineCases(test, {
    fakesClock,
    install() {
      mock.timers.enable();
      // `mock.timers` leaves this clock alone, so its users fake it by hand.
      if (fakesClock) mock.method(performance, "now", () => Date.now());
    },
    uninstall() {
      mock.timers.reset();
      mock.restoreAll();
    },
    async advance(ms) {
      await turn();
      mock.timers.tick(ms);
      await turn();
    },
    jump: (ms) => mock.timers.tick(ms),
    // There is no count to ask for, but running a pending timer moves the date.
    hasTimers() {
      const start = Date.now();
      mock.timers.runAll();
      return Date.now() > start;
    },
  });
}
