import { checkInterrupted } from "../ours.js";

export { add, countPrimes, echo, square } from "./plain.js";

export function loop(cells) {
  Atomics.add(cells, 0, 1);
  for (;;) checkInterrupted();
}
