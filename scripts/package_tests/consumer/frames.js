// Prints the stack that a dump gives for a wait inside several of the library's files.
import { BlockingQueue, newThread, pause, threadDump } from "@tinyts/utils";

async function waitForever() {
  await new BlockingQueue(1).take();
}

function stacksOf({ stack, children }) {
  return [stack ?? [], ...children.map(stacksOf)].flat();
}

newThread(waitForever, { daemon: true });
await pause(0);
const { threads } = await threadDump();
console.log(threads.flatMap(stacksOf).join("\n").trim());
