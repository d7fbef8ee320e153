import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import {
  currentThread,
  IllegalArgumentError,
  InterruptedError,
  InterruptibleConstructor,
  InterruptibleEquality,
  newThread,
} from "@tinyts/utils";

class Point {
  static made = 0;
  constructor(x) {
    Point.made++;
    this.x = x;
  }
  equals(other) {
    return other.x === this.x;
  }
  hashCode() {
    return this.x;
  }
}

Deno.test("the mixins defer to the base, and check first", async () => {
  class C extends InterruptibleEquality(InterruptibleConstructor(Point)) {}
  const zero = new C(0);
  assert(zero instanceof Point && zero.equals(new C(0)));
  assertEquals([zero.equals(new C(1)), zero.hashCode()], [false, 0]);
  await newThread(() => {
    currentThread().interrupt();
    for (
      const code of [
        () => new C(1),
        () => zero.equals(zero),
        () => zero.hashCode(),
      ]
    ) {
      assertThrows(code, InterruptedError);
    }
  }).join();
  assertEquals(Point.made, 3);
});

Deno.test("with no base, equality is identity", () => {
  class C extends InterruptibleEquality() {}
  const [a, b] = [new C(), new C()];
  assert(a.equals(a) && a.hashCode() === a.hashCode());
  assertFalse(a.equals(b) || a.hashCode() === b.hashCode());
  assertThrows(() => InterruptibleConstructor(1), IllegalArgumentError, "Base");
});
