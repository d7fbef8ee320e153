import { pause, uninterruptibly } from "@tinyts/utils";

/** Work that gives `name` after `seconds`, and needs one second to clean up. */
export function slowToStop(log, name, seconds = 100) {
  return async () => {
    try {
      await pause(seconds);
      return name;
    } catch (error) {
      await uninterruptibly(() => pause(1));
      log.push(`${name} stopped`);
      throw error;
    }
  };
}

export function failsAfter(seconds, error) {
  return async () => {
    await pause(seconds);
    throw error;
  };
}

export function givesAfter(seconds, value) {
  return async () => {
    await pause(seconds);
    return value;
  };
}

/** An endless source that counts its reads, and notes when it is closed. */
export function counting({ async = false } = {}) {
  const source = { reads: 0, isClosed: false };
  function* numbers() {
    try {
      while (true) yield source.reads++;
    } finally {
      source.isClosed = true;
    }
  }
  async function* asyncNumbers() {
    yield* numbers();
  }
  if (async) source[Symbol.asyncIterator] = asyncNumbers;
  else source[Symbol.iterator] = numbers;
  return source;
}

export async function collect(iterable) {
  const values = [];
  for await (const value of iterable) values.push(value);
  return values;
}
