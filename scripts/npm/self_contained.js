// A Rollup plugin that keeps two things which a module loses in a chunk. It puts
// a top-level declaration in a function of its own, marked as pure, so that:
//
// - A user's bundler drops it when it is unused. `sideEffects: false` speaks
//   only of whole files, and a bundler keeps any call that it cannot see through.
// - It keeps its name, where Rollup would make `read$1` of a second `read`.
import { readFileSync } from "node:fs";
import MagicString from "magic-string";

const DECLARED =
  /^(?:export )?(?:async )?(?:function\*?|class|const|let) (\w+)/gm;
const PURE = "/* @__PURE__ */";

/** @param {string[]} modules The paths of all that may share a chunk. */
export function selfContained(modules) {
  const names = modules.flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(DECLARED)].map(([, name]) => name)
  );
  const clashes = (name) =>
    name in globalThis || names.indexOf(name) !== names.lastIndexOf(name);

  return {
    name: "self-contained",
    transform(code) {
      const text = new MagicString(code);
      const { body } = this.parse(code);
      for (const statement of body) isolate(text, statement, body, clashes);
      const map = text.generateMap({ hires: "boundary" });
      return { code: text.toString(), map };
    },
  };
}

function isolate(text, statement, body, clashes) {
  const node = statement.declaration ?? statement;

  function enclose({ name }) {
    text.prependRight(node.start, `const ${name} = ${PURE} (() => { `);
    text.appendLeft(node.end, ` return ${name}; })();\n`);
  }

  if (node.type === "FunctionDeclaration" && clashes(node.id.name)) {
    enclose(node.id);
    // A constant is not hoisted.
    if (statement.start > 0) text.move(statement.start, statement.end, 0);
  } else if (node.type === "ClassDeclaration") {
    const set = node.body.body.flatMap(variablesSetBy);
    if (set.length > 0) encloseWithVariables(text, statement, set, body);
    else if (node.body.body.some(runsCode)) enclose(node.id);
  } else if (node.type === "VariableDeclaration") {
    for (const { id, init } of node.declarations) {
      if (init === null || init.type === "Literal") continue;
      if (!init.type.endsWith("FunctionExpression")) {
        text.prependRight(init.start, `${PURE} (() => (`);
        text.appendLeft(init.end, "))()");
      } else if (clashes(id.name)) enclose(id);
    }
  }
}

function runsCode(member) {
  return member.computed || member.type === "StaticBlock" ||
    (member.static && member.type === "PropertyDefinition");
}

function variablesSetBy(member) {
  if (member.type !== "StaticBlock") return [];
  return member.body.flatMap(({ expression }) =>
    expression?.type === "AssignmentExpression" && expression.left.name || []
  );
}

// A static block may lend private members through `let` variables, to code that
// never names the class. So they go in the class's function, and come out with it.
function encloseWithVariables(text, statement, variables, body) {
  const { id, start, end } = statement.declaration ?? statement;
  const parts = `partsOf${id.name}`;
  const redeclare = ({ declaration }, name) =>
    `${declaration ? "export " : ""}const ${name} = ` +
    `${PURE} (() => ${parts}.${name})();\n`;

  text.remove(statement.start, start);
  text.prependRight(
    start,
    `const ${parts} = ${PURE} (() => { let ${variables}; `,
  );
  text.appendLeft(end, ` return { ${[id.name, ...variables]} }; })();\n`);
  text.appendLeft(end, redeclare(statement, id.name));
  for (const name of variables) {
    const declared = body.find((each) =>
      (each.declaration ?? each).declarations?.[0].id.name === name
    );
    text.remove(declared.start, declared.end);
    text.appendLeft(end, redeclare(declared, name));
  }
}
