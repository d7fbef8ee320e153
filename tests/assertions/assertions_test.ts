import { assertEquals, assertThrows } from "@std/assert";
import * as area from "@tinyts/utils/assertions";
import { IllegalArgumentError, IllegalStateError } from "@tinyts/utils/lang";

const { checkNonNull, implies } = area;
const forbidden = () => {
  throw new Error("must not be called");
};

Deno.test("assertions exports exactly its public names", () => {
  assertEquals(
    Object.keys(area).sort(),
    ["checkNonNull", "implies", "require", "requireArgument", "requireState"],
  );
});

for (
  const [name, type] of [
    ["require", IllegalArgumentError],
    ["requireArgument", IllegalArgumentError],
    ["requireState", IllegalStateError],
  ]
) {
  Deno.test(`${name} makes its message only on failure`, () => {
    const message = (...args) =>
      assertThrows(() => area[name](false, ...args), type).message;
    area[name](true, forbidden, forbidden);
    assertEquals(message(), "Requirement failed");
    assertEquals(message(() => "lazy"), "lazy");
    assertEquals(message("100%s %% %d"), "100%s %% %d");
    assertEquals(message("%s is %d%%", "a", () => 5n), "a is 5%");
    assertEquals(message("%s %s", "%s $&", 0), "%s $& 0");
    assertEquals(message("%s %s", 1), "1 %s");
    assertEquals(message("%s", 1, Object.create(null)), "1 an object");
  });
}

Deno.test("checkNonNull refuses null and undefined alone", () => {
  for (const value of [0, "", NaN, false]) {
    assertEquals(checkNonNull(value), value);
  }
  assertThrows(() => checkNonNull(null, "port"), IllegalArgumentError, "port");
  assertThrows(() => checkNonNull(undefined), IllegalArgumentError, "value");
});

Deno.test("implies looks at the conclusion only if the premise holds", () => {
  assertEquals(
    [
      implies(false, forbidden),
      implies(false, false),
      implies(true, true),
      implies(true, () => false),
    ],
    [true, true, true, false],
  );
});
