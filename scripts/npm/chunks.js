// Joins the compiled modules into a few chunks. Node takes as long to load a file
// as to parse 20 KB of code.
//
// The chunks and the workers' programs share the folder `_lib`, since the library
// looks for a program beside its own file. _core/stack.ts relies on it too.
import * as fs from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { rollup } from "rollup";
import { compact } from "./compact.js";
import { entryPoints } from "./manifest.js";
import { selfContained } from "./self_contained.js";
import { isStd, stdHelpers } from "./std_helpers.js";

/** A worker runs one of these, and the library finds it by its name. */
const PROGRAM = /^workers\/_\w+_main\.js$/;

/** The chunks, entry points, programs and source maps, from name to text. */
export async function chunks(folder) {
  const nameOf = (id) => relative(folder, id).replaceAll(sep, "/");
  const idOf = (stem) => join(folder, `${stem}.js`);
  const modules = fs.readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".js")).map((file) => join(folder, file));
  const programs = modules.filter((id) => PROGRAM.test(nameOf(id)));
  const entries = entryPoints.map(idOf);
  let forWorkers, forRoot;

  // A worker loads only the core, even if its module imports `control`.
  function chunkOf(id, graph) {
    if (entries.includes(id) || programs.includes(id)) return undefined;
    forWorkers ??= reachedFrom([...programs, idOf("control/mod")], graph);
    forRoot ??= reachedFrom([idOf("mod")], graph);
    if (forWorkers.has(id)) return forRoot.has(id) ? "core" : "worker";
    return forRoot.has(id) ? "main" : "xml";
  }

  const bundle = await rollup({
    input: Object.fromEntries([
      ...entryPoints.map((stem) => [stem, idOf(stem)]),
      ...programs.map((id) => [`_lib/${basename(id, ".js")}`, id]),
    ]),
    // A helper that the compiler emits reads `this`.
    context: "(void 0)",
    treeshake: { moduleSideEffects: false },
    plugins: [
      stdHelpers(),
      compiled(folder),
      compact(),
      selfContained(modules),
    ],
    onwarn({ message }) {
      throw new Error(message);
    },
  });
  const { output } = await bundle.generate({
    dir: folder,
    manualChunks: chunkOf,
    chunkFileNames: "_lib/[name].js",
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    sourcemap: "hidden",
    // The source text would make the package half as large again.
    sourcemapExcludeSources: true,
  });
  return output.filter(({ type }) => type === "chunk").flatMap(withSourceMap);
}

// An entry point has no code to map.
function withSourceMap({ fileName, code, map }) {
  if (map.sources.length === 0) return [[fileName, code]];
  const comment = `//# sourceMappingURL=${basename(fileName)}.map\n`;
  return [[fileName, code + comment], [`${fileName}.map`, map.toString()]];
}

function reachedFrom(ids, graph) {
  const reached = new Set(ids);
  for (const id of reached) {
    for (const next of graph.getModuleInfo(id).importedIds) reached.add(next);
  }
  return reached;
}

/** Reads a module with its source map, which then names the checkout's layout. */
function compiled(folder) {
  return {
    name: "compiled",
    load(id) {
      if (isStd(id)) return null;
      const map = JSON.parse(fs.readFileSync(`${id}.map`, "utf8"));
      const source = join(folder, "..", relative(folder, id));
      return {
        code: fs.readFileSync(id, "utf8"),
        map: { ...map, sources: [source.replace(/\.js$/, ".ts")] },
      };
    },
  };
}
