import { Deque as Untyped } from "deno-std/data_structures/deque.js";

export interface Deque<T> extends Iterable<T> {
  readonly length: number;
  pushBack(value: T): number;
  pushFront(value: T): number;
  popBack(): T | undefined;
  popFront(): T | undefined;
  peekFront(): T | undefined;
  peekBack(): T | undefined;
  at(index: number): T | undefined;
  clear(): void;
  toArray(): T[];
}

export const Deque: new <T>() => Deque<T> = Untyped;
