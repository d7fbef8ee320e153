export * from "./worker_tasks.js";

// Node's own stripping of types refuses an enum, so this needs the loader.
enum Colour {
  Red,
  Green,
}

export const nameOf = (colour: Colour): string => Colour[colour]!;
