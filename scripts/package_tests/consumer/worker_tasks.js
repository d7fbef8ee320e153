import { checkInterrupted } from "@tinyts/utils";

let laps = 0;

export function spin() {
  for (laps++;; laps++) checkInterrupted();
}

export function hasSpun() {
  return laps > 0;
}

export function backtrack() {
  return /^(a+)+\1b/.test("a".repeat(80)) || backtrack();
}
