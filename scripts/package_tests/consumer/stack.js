import { checkNonNull } from "@tinyts/utils";

try {
  checkNonNull(null);
} catch (error) {
  console.log(error.stack);
}
