// A Rollup plugin that keeps two things which a module loses in a chunk. It puts
// a top-level declaration in a function of its own, marked as pure, so that:
//
// - A user's bundler drops it when it is unused. `sideEffects: false` speaks
//   only of whole files, and a bundler keeps any call that it cannot see through.
// - It keeps its name, where Rollup would make `read$1` of a second `read`.
//
// It also drops the doc comments, which the declaration files have.
import { readFileSync } from "node:fs";
import MagicString from "magic-string";

const DOC_COMMENT = /^ *\/\*\*[^]*?\*\/ *\n?/gm;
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
      text.replace(DOC_COMMENT, "");
      for (const statement of this.parse(code).body) {
        isolate(text, statement.declaration ?? statement, statement, clashes);
      }
      const map = text.generateMap({ hires: "boundary" });
      return { code: text.toString(), map };
    },
  };
}

function isolate(text, node, statement, clashes) {
  function enclose({ name }) {
    text.prependRight(node.start, `const ${name} = ${PURE} (() => { `);
    text.appendLeft(node.end, ` return ${name}; })();\n`);
  }

  if (node.type === "FunctionDeclaration" && clashes(node.id.name)) {
    enclose(node.id);
    // A constant is not hoisted.
    if (statement.start > 0) text.move(statement.start, statement.end, 0);
  } else if (node.type === "ClassDeclaration") {
    const members = node.body.body;
    if (members.some(runsCode) && !members.some(setsVariable)) enclose(node.id);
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

// Such a class lends its private members to code that may never name it.
function setsVariable(member) {
  return member.type === "StaticBlock" &&
    member.body.some(({ expression }) =>
      expression?.type === "AssignmentExpression" &&
      expression.left.type === "Identifier"
    );
}
