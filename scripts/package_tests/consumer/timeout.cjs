const { checkInterrupted } = require("@tinyts/utils/control");
const { withTimeout } = require("@tinyts/utils/threads");

withTimeout(0.01, () => {
  while (true) checkInterrupted();
}).catch((error) => console.log(error.name));
