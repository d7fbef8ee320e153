// Crawls a site of its own, whose pages are slow, fail or ask it to wait.
// Ctrl-C stops it at any point. Usage: deno run -N examples/crawler.ts
import * as lib from "@tinyts/utils";

const visits = new Map<number, number>();
const site = Deno.serve({ hostname: "127.0.0.1", port: 0 }, async (request) => {
  const n = Number(new URL(request.url).pathname.slice(1));
  const visit = visits.set(n, (visits.get(n) ?? 0) + 1).get(n)!;
  await lib.sleep(n % 7 === 3 && visit === 1 ? 1 : 0.02);
  if (n === 13) return new Response("broken", { status: 500 });
  if (n % 10 === 5 && visit === 1) {
    return new Response("", { status: 429, headers: { "retry-after": "1" } });
  }
  const links = [1, 2, 3, 4, 5, 6].map((i) => (6 * n + i) % 60);
  return new Response(links.map((to) => `<a href="/${to}">`).join(""));
});

const limiter = new lib.RateLimiter(40); // requests in any second
type HttpError = Error & { retryAfter?: number };

async function linksOf(url: string): Promise<string[]> {
  await limiter.acquire();
  const response = await lib.interruptibleFetch(url);
  const [html, { ok, status, headers }] = [await response.text(), response];
  const retryAfter = Number(headers.get("retry-after")) || undefined;
  if (!ok) throw Object.assign(new Error(`HTTP ${status}`), { retryAfter });
  return [...html.matchAll(/href="(.*?)"/g)]
    .map(([, path]) => new URL(path!, url).href);
}

const delay = (error: unknown) => (error as HttpError).retryAfter;
const visit = (url: string) =>
  lib.retry(() => linksOf(url), { attempts: 4, timeout: 0.8, delay });
const found = new Set([`http://127.0.0.1:${site.addr.port}/0`]);
const failed: string[] = [];

async function crawl(urls: string[]): Promise<void> {
  const known = found.size;
  const options = { concurrency: 8, progress: true };
  for await (const page of lib.asCompleted(urls, visit, options)) {
    if (page.status === "fulfilled") page.value.forEach((to) => found.add(to));
    else failed.push(`${page.input}: ${page.reason.message}`);
  }
  if (found.size > known) await crawl([...found].slice(known));
}

const crawler = lib.newThread(() =>
  lib.taskGroup(() => crawl([...found]), { totalTimeout: 60 })
);
Deno.addSignalListener("SIGINT", () => crawler.interrupt("Ctrl-C"));
await crawler.join().catch((error) => console.log(error.message));
console.log([`Found ${found.size} pages.`, ...failed].join("\n"));
await site.shutdown();
