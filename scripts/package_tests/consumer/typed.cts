// Only compiled: CommonJS gets the same declarations.
import { requireArgument, withTimeout } from "@tinyts/utils";

export function length(text: string | undefined): Promise<number> {
  requireArgument(text !== undefined);
  return withTimeout(1, () => text.length);
}
