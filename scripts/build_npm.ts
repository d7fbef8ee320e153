// Builds npm/ with dnt, from the real `@std/*` packages. It needs JSR.
// Run it with `deno task build:npm`, which passes `--no-config`: this checkout's
// workspace would give dnt itself the stand-ins in scripts/std.

// deno-lint-ignore no-import-prefix -- `--no-config` leaves no import map
import { build, emptyDir } from "jsr:@deno/dnt@0.43.2";
import { fileURLToPath, pathToFileURL } from "node:url";
import config from "../deno.json" with { type: "json" };
import npmConfig from "../package.json" with { type: "json" };
import { finish } from "./npm/finish.js";
import { manifest, root } from "./npm/manifest.js";

Deno.chdir(fileURLToPath(root));
await emptyDir("npm");

// The import map alone, in a folder where dnt finds no workspace above it.
const configFolder = await Deno.makeTempDir();
const configFile = `${configFolder}/deno.json`;
const { imports } = config;
await Deno.writeTextFile(configFile, JSON.stringify({ imports }));

// npm checks a release's provenance against this field.
const repository = Deno.env.get("GITHUB_REPOSITORY");

try {
  await build({
    // The worker's file is no entry point. dnt follows the `import()` of it.
    entryPoints: Object.entries(config.exports)
      .map(([name, path]) => ({ name, path })),
    configFile: pathToFileURL(configFile).href,
    outDir: "npm",
    scriptModule: false,
    declaration: "inline",
    skipSourceOutput: true,
    // Shims add dependencies, and polyfills patch globals.
    shims: {},
    polyfills: false,
    // `deno check` and the package tests do these. Std names the `Deno` global.
    typeCheck: false,
    test: false,
    compilerOptions: {
      target: "ES2022",
      lib: ["ESNext", "DOM"],
      sourceMap: true,
      inlineSources: true,
    },
    package: {
      ...manifest("esm"),
      description: npmConfig.description,
      repository: repository && `github:${repository}`,
      devDependencies: {
        "@types/node": npmConfig.devDependencies["@types/node"],
      },
    },
  });
} finally {
  await Deno.remove(configFolder, { recursive: true });
}

finish("npm/esm", "npm/esm/deps");
// Bundlers read the nearest package.json, and this one lacks `sideEffects`.
await Deno.remove("npm/esm/package.json");
for (const name of ["README.md", "LICENSE"]) {
  await Deno.copyFile(name, `npm/${name}`);
}
