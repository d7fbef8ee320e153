// A workload has a `size`, a `goal` (our speed over the best peer's), and
// `contenders`. A contender takes the size and gives `{ run, close }`, where
// `run()` does `size` operations and gives an answer that all must agree on.
// It may also give `prepare()`, which runs untimed before each `run()`.
// `runs` asks for more runs than usual, to warm up and to time.
// A name in brackets is one setting of the peer; its best setting counts.
import * as async from "./async.js";
import * as data from "./data.js";
import * as workers from "./workers.js";

export const workloads = {
  submit: async.submit,
  map: async.map,
  withTimeout: async.withTimeout,
  orTimeout: async.orTimeout,
  withPermit: async.withPermit,
  queue: async.queue,
  workerBurst: workers.burst,
  workerObjects: workers.objects,
  workerSerial: workers.serial,
  workerCancel: workers.cancel,
  nextInt: data.nextInt,
  lines: data.lines,
  lineEvents: data.lineEvents,
  priorityQueue: data.priorityQueue,
};
