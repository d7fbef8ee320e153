import * as lib from "@tinyts/utils/collection";

const NAMES = [
  "ImmutableTreeMap",
  "LinkedList",
  "PriorityQueue",
  "Stack",
  "TreeMap",
  "TreeSet",
];

for (const name of NAMES) {
  const make = (xs, compare) =>
    lib[name].from(name.endsWith("Map") ? xs.map((x) => [x, x]) : xs, compare);
  const holding = (x) => make([x], () => 0);
  const many = [...lib.range(0, 100)];
  const isSorted = name !== "LinkedList" && name !== "Stack";

  for (const matcher of ["toEqual", "toStrictEqual"]) {
    test(`${matcher} passes a ${name} of equal elements`, () => {
      expect(make([]))[matcher](make([]));
      expect(holding({ a: 1 }))[matcher](holding({ a: 1 }));
      const reshaped = isSorted ? many.toReversed() : many;
      expect(make(many))[matcher](make(reshaped, (a, b) => a - b));
    });

    test(`${matcher} fails any other than that ${name}`, () => {
      expect(make([1])).not[matcher](make([2]));
      expect(make([])).not[matcher](make([1]));
      expect(make(many)).not[matcher](make(many.with(50, 50.5)));
      expect(holding({ a: 1 })).not[matcher](holding({ a: 2 }));
      for (const other of NAMES.filter((other) => other !== name)) {
        expect(make([])).not[matcher](lib[other].empty());
      }
    });
  }
}
