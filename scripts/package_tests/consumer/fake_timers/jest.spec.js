import { defineCases } from "./cases.js";

const { jest } = import.meta;

for (const fakesClock of [true, false]) {
  defineCases(test, {
    fakesClock,
    install: () =>
      jest.useFakeTimers({ doNotFake: fakesClock ? [] : ["performance"] }),
    uninstall: () => jest.useRealTimers(),
    advance: (ms) => jest.advanceTimersByTimeAsync(ms),
    jump: (ms) => jest.advanceTimersByTime(ms),
    hasTimers: () => jest.getTimerCount() > 0,
  });
}
