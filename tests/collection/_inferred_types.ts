// What the compiler must infer. This file is checked, and never run.
import {
  ImmutableTreeMap,
  isIn,
  Ordering,
  PriorityQueue,
  range,
  TreeMap,
  TreeSet,
  zipAll,
} from "@tinyts/utils/collection";
import { Some } from "@tinyts/utils/lang";
import { dot } from "@tinyts/utils/util";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends
  (<X>() => X extends B ? 1 : 2) ? true : false;
declare function is<B>(): <A>(
  value: A,
  ...mismatch: Same<A, B> extends true ? [] : [actual: A]
) => void;

type Color = "red" | "green" | "blue";
declare const color: Color, other: Color, maybe: Color | undefined;
declare const text: string, colors: Color[], texts: string[];

if (isIn(color, ["red", "green"])) is<"red" | "green">()(color);
else is<"blue">()(color);
if (isIn(text, new Set(["red", "green"] as const))) is<"red" | "green">()(text);
else is<string>()(text);
if (isIn(text, colors)) is<Color>()(text);

// A miss proves nothing about these.
if (!isIn(color, colors)) is<Color>()(color);
if (!isIn(color, [other])) is<Color>()(color);
if (!isIn(maybe, colors)) is<Color | undefined>()(maybe);
if (!isIn(text, texts)) is<string>()(text);

const counts = ImmutableTreeMap.empty<string, number>();
counts satisfies ReadonlyMap<string, number>;
is<number | undefined>()(counts.get("a"));
is<number>()(counts.withDefault(() => 0).removed("a").get("a"));

is<PriorityQueue<number>>()(
  PriorityQueue.from([1, 2], Ordering.natural.reverse()),
);
is<string[]>()(range(0, 3).map(String).toArray());
is<[number, string][]>()([...zipAll([1], ["a"], 0, "")]);

const ages = TreeMap.of(["Al", 7]);
ages satisfies Map<string, number>;
is<[string, number] | undefined>()(ages.floor("B"));
is<number[]>()(TreeSet.of(1).range(undefined, 5).toArray());
is<TreeSet<number>>()(new TreeSet((a: number, b: number) => a - b));

is<string[]>()(texts.map(dot));
ages.forEach(dot);
is<number[]>()(Some(text).collect((s) => s ? s.length : undefined).toArray());
