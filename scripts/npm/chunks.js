// Joins the compiled modules into one chunk a folder, since a runtime's cost of
// loading goes mostly by the number of files.
//
// A chunk stays in its folder, so `import.meta.url` names the same place as in
// the source. _core/stack.ts and the lookup of the workers' programs rely on it.
import * as fs from "node:fs";
import { basename, join, posix, relative, sep } from "node:path";
import { rollup } from "rollup";
import { entryPoints } from "./manifest.js";
import { selfContained } from "./self_contained.js";
import { isStd, stdHelpers } from "./std_helpers.js";

/** A worker runs one of these, and the library finds it by its name. */
const PROGRAM = /^workers\/_\w+_main\.js$/;

/** The chunks, entry points, programs and source maps, from name to text. */
export async function chunks(folder) {
  const nameOf = (id) => relative(folder, id).replaceAll(sep, "/");
  const modules = fs.readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".js")).map((file) => join(folder, file));
  const programs = modules.filter((id) => PROGRAM.test(nameOf(id)));
  const entries = entryPoints.map((stem) => join(folder, `${stem}.js`));
  let forPrograms, forEntries;

  function chunkOf(id, graph) {
    if (isStd(id)) return `_std/${basename(id, ".js")}`;
    if (entries.includes(id) || programs.includes(id)) return undefined;
    const area = posix.dirname(nameOf(id));
    if (area !== "workers") return `${area}/chunk`;
    // A worker loads none of the pool's code, and a pool none of the worker's.
    forPrograms ??= reachedFrom(programs, graph);
    forEntries ??= reachedFrom(entries, graph);
    if (!forPrograms.has(id)) return "workers/chunk";
    return forEntries.has(id) ? "workers/shared" : "workers/inside";
  }

  const bundle = await rollup({
    input: Object.fromEntries(
      [...entries, ...programs]
        .map((id) => [nameOf(id).slice(0, -".js".length), id]),
    ),
    // A helper that the compiler emits reads `this`.
    context: "(void 0)",
    treeshake: { moduleSideEffects: false },
    plugins: [stdHelpers(), compiled(folder), selfContained(modules)],
    onwarn({ message }) {
      throw new Error(message);
    },
  });
  const { output } = await bundle.generate({
    dir: folder,
    manualChunks: chunkOf,
    chunkFileNames: "[name].js",
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    sourcemap: "hidden",
    // The source text would make the package half as large again.
    sourcemapExcludeSources: true,
  });
  return output.filter(({ type }) => type === "chunk").flatMap(withSourceMap);
}

// An entry point has no code to map, and std's source is not ours to name.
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
