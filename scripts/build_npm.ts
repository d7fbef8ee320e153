// Builds npm/ with dnt, from the real `@std/*` packages. It needs JSR, and Node
// with the dev dependencies installed.
// Run it with `deno task build:npm`, which passes `--no-config`: this checkout's
// workspace would give dnt itself the stand-ins in scripts/std.

// deno-lint-ignore no-import-prefix -- `--no-config` leaves no import map
import { build, emptyDir } from "jsr:@deno/dnt@0.43.2";
import { execFileSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";
import config from "../deno.json" with { type: "json" };
import npmConfig from "../package.json" with { type: "json" };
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
    // A worker's program is no entry point. dnt follows the `import()` of it.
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
      // Lowered class fields would run on import, and stay in users' bundles.
      target: "Latest",
      lib: ["ESNext", "DOM"],
      sourceMap: true,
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

// On Node, which finds the bundler in node_modules.
execFileSync("node", ["scripts/npm/finish.js", "npm/esm"], {
  stdio: "inherit",
});
for (const name of ["README.md", "LICENSE"]) {
  await Deno.copyFile(name, `npm/${name}`);
}
