import { checkInterrupted, withTimeout } from "@tinyts/utils";

await withTimeout(0.01, () => {
  while (true) checkInterrupted();
}).catch((error) => console.log(error.name));
