// The released tests that are not run against today's source. Any other that
// fails shows a break: mend the library, not this list.

interface LeftOut {
  file: string;
  /** The whole name of one test. */
  test: string;
  /** What the test pins. Nothing else is a ground for leaving one out. */
  kind: "layout" | "list of exports" | "corrected wrong result";
  reason: string;
}

function exportsOf(area: string): LeftOut {
  return {
    file: `tests/${area}/mod_test.ts`,
    test: `${area} exports exactly its public names`,
    kind: "list of exports",
    reason: "It refuses a new name. names.ts checks that none is lost.",
  };
}

export const LEFT_OUT: LeftOut[] = [
  exportsOf("collection"),
  exportsOf("control"),
  exportsOf("io"),
  exportsOf("lang"),
  exportsOf("text"),
  exportsOf("threads"),
  exportsOf("timing"),
  exportsOf("util"),
  {
    file: "tests/simulation/simulation_test.ts",
    test: "3000 random programs from seed 1 keep the rules",
    kind: "corrected wrong result",
    reason:
      "Its model has a map that is left interrupt what its finished tasks left behind.",
  },
  {
    file: "tests/manual_test.ts",
    test: "every export, types too, is in the manual",
    kind: "list of exports",
    reason: "The released manual cannot name what was added since.",
  },
  {
    file: "tests/layout_test.ts",
    test: "the imports are found",
    kind: "layout",
    reason: "It names private files of lang/, which are in _core/.",
  },
  {
    file: "tests/layout_test.ts",
    test: "an area imports only from areas before it",
    kind: "layout",
    reason: "Its order of folders lacks _core/, sync/, _pool/ and workers/.",
  },
  {
    file: "tests/layout_test.ts",
    test: "only the private files of lang are imported by other areas",
    kind: "layout",
    reason: "The shared private files are those of _core/ and _pool/.",
  },
  {
    file: "tests/layout_test.ts",
    test: "the library depends on std and the runtime alone",
    kind: "layout",
    reason: "It takes a folder that it does not know for a dependency.",
  },
  {
    file: "tests/layout_test.ts",
    test: "there is no cycle between files, and no file is unused",
    kind: "layout",
    reason: "It cannot follow imports through a folder that it does not know.",
  },
];
