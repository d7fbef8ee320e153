// Where a resource may be, and whether it is there.
import { badArgument, checkOptions, checkString } from "../_core/check.ts";
import { MissingResourceError } from "../_core/errors.ts";
import { ignore } from "../_core/promise.ts";
import { download } from "./_download.ts";
import { codeOf, failure, statusError } from "./_errors.ts";
import { isHttp, nameOf, nodeFs, quoted } from "./_location.ts";
import { waitFor } from "./_waiting.ts";

const ACTION = "find resource";
const MANIFESTS = ["deno.json", "package.json", "deno.jsonc", "jsr.json"];

export interface Found {
  readonly url: URL;
  /** What was added to the name. */
  readonly suffix: string;
  readonly isFolder?: boolean;
  /** For a remote one. Its finder reads or cancels the body. */
  readonly response?: Response;
}

/** Looks for `name` with each of `suffixes`, at `base` and then at `fallback`. */
export async function locate(
  base: unknown,
  name: string,
  options: { fallback?: unknown },
  { suffixes, acceptsFolder }: { suffixes: string[]; acceptsFolder: boolean },
): Promise<Found> {
  const module = toUrl("base", (base as ImportMeta | undefined)?.url ?? base);
  const path = toRelativeUrl(name);
  checkOptions(ACTION, options, ["fallback"]);
  const fallback = options.fallback === undefined
    ? undefined
    : asFolder(toUrl("fallback", options.fallback));

  const home = name.startsWith("/") ? await packageRoot(module) : module;
  const tried = home ? [] : [`a package around ${nameOf(module)}`];
  for (const place of [home, fallback]) {
    if (place === undefined) continue;
    for (const suffix of suffixes) {
      const url = new URL(path + suffix, place);
      const found = await probe(url);
      if (found && (acceptsFolder || !found.isFolder)) {
        return { ...found, url, suffix };
      }
      tried.push(nameOf(url));
    }
  }
  throw new MissingResourceError(
    `Cannot ${ACTION} ${quoted(name)}: looked for ${tried.join(", ")}`,
  );
}

export async function discard(response: Response | undefined): Promise<void> {
  await response?.body?.cancel().catch(ignore);
}

function toUrl(name: string, value: unknown): URL {
  const url = typeof value === "string" && URL.canParse(value)
    ? new URL(value)
    : value;
  if (url instanceof URL && (isHttp(url) || url.protocol === "file:")) {
    return url;
  }
  const rule = `be ${name === "base" ? "import.meta or " : ""}` +
    "a file:, http: or https: URL";
  throw badArgument(ACTION, name, rule, url instanceof URL ? nameOf(url) : url);
}

function asFolder(url: URL): URL {
  const folder = new URL(url);
  if (!folder.pathname.endsWith("/")) folder.pathname += "/";
  return folder;
}

// A name is a path: `#`, `?`, `%` and `:` mean nothing in it.
function toRelativeUrl(name: string): string {
  checkString(ACTION, "name", name);
  if (name === "" || name.includes("\0") || !name.isWellFormed()) {
    throw badArgument(ACTION, "name", "be a path", name);
  }
  const path = name.replace(/^\/+/, "");
  return "./" + path.replace(/[%#?\\\s]/g, encodeURIComponent);
}

async function packageRoot(module: URL): Promise<URL | undefined> {
  for (let folder = new URL(".", module);;) {
    for (const manifest of MANIFESTS) {
      const found = await probe(new URL(manifest, folder));
      await discard(found?.response);
      if (found) return folder;
    }
    const parent = new URL("..", folder);
    if (parent.href === folder.href) return undefined;
    folder = parent;
  }
}

type Probed = Pick<Found, "isFolder" | "response"> | undefined;

// Only a clear "not there" counts as missing. After any other failure, the
// fallback could be a different file.
async function probe(url: URL): Promise<Probed> {
  try {
    return await (isHttp(url) ? probeRemote(url) : probeLocal(url));
  } catch (error) {
    throw failure(ACTION, nameOf(url), error);
  }
}

async function probeLocal(url: URL): Promise<Probed> {
  try {
    const stats = await waitFor(() => nodeFs().promises.stat(url));
    return { isFolder: stats.isDirectory() };
  } catch (error) {
    if (codeOf(error) !== "ENOENT" && codeOf(error) !== "ENOTDIR") throw error;
  }
}

async function probeRemote(url: URL): Promise<Probed> {
  const controller = new AbortController();
  try {
    // GET, because not every server answers HEAD.
    const response = await waitFor(() => download(url, controller.signal));
    if (response.ok) return { response };
    await discard(response);
    if (response.status === 404 || response.status === 410) return undefined;
    throw statusError(ACTION, nameOf(url), response);
  } catch (error) {
    controller.abort();
    throw error;
  }
}
