// The library is loaded while fake timers are already installed.
vi.useFakeTimers();
const { defineCases } = await import("./cases.js");
vi.useRealTimers();

for (const fakesClock of [true, false]) {
  defineCases(test, {
    fakesClock,
    install: () =>
      vi.useFakeTimers(
        fakesClock ? {} : { toFake: ["setTimeout", "clearTimeout", "Date"] },
      ),
    uninstall: () => vi.useRealTimers(),
    advance: (ms) => vi.advanceTimersByTimeAsync(ms),
    jump: (ms) => vi.advanceTimersByTime(ms),
    hasTimers: () => vi.getTimerCount() > 0,
  });
}
