// Reads a `printf` format. The `sprintf` of @std/fmt will not do: it throws on
// bigints, ends `%.0f` with a point, garbles long fractions, and needs Deno.
import { badArgument, checkString } from "../_core/check.ts";
import { skipGraphemes } from "./_graphemes.ts";
import { type Spec, type Verb, verbFor } from "./_verbs.ts";

const ACTION = "format";
const MAX_WIDTH = 1_000_000;
// Matches at every `%`, so that none passes for plain text. C's length modifiers,
// as in `%ld`, are skipped: a value here knows its own size.
const DIRECTIVE =
  /%([-+ 0#,]*)(\*|\d*)(?:\.(\*|\d*))?(?:(?:hh?|ll?|[Lz])(?=[diuboxXfFeEgG]))?(.?)/gsu;

export function applyFormat(format: string, args: unknown[]): string {
  checkString(ACTION, "format", format);
  let used = 0;

  function take(
    directive: string,
    rule: string,
    accepts: Verb["accepts"],
  ): unknown {
    if (used === args.length) {
      const wanted = `come with an argument for ${directive}`;
      throw badArgument(ACTION, "format", wanted, format);
    }
    const value = args[used++];
    if (accepts(value)) return value;
    throw badArgument(ACTION, `argument ${used} (${directive})`, rule, value);
  }

  function replace(
    directive: string,
    flags: string,
    widthText: string,
    precisionText: string | undefined,
    letter: string,
  ): string {
    if (directive === "%%") return "%";
    if (directive === "%n") return "\n";
    const verb = verbFor(letter);
    if (
      verb === undefined || ![...flags].every((f) => verb.flags.includes(f))
    ) {
      const rule = "have only known verbs, with flags that suit them";
      throw badArgument(ACTION, "format", rule, directive);
    }
    const size = (text: string): number =>
      Number(
        text === "*"
          ? take(directive, "be an integer", Number.isInteger)
          : text,
      );
    const width = size(widthText);
    const precision = precisionText === undefined ? -1 : size(precisionText);
    if (Math.abs(width) > MAX_WIDTH) {
      const rule = `be at most ${MAX_WIDTH}`;
      throw badArgument(ACTION, `the width of ${directive}`, rule, width);
    }
    if (precision > (verb.maxPrecision ?? -1)) {
      const rule = verb.maxPrecision
        ? `be at most ${verb.maxPrecision}`
        : "be left out";
      throw badArgument(
        ACTION,
        `the precision of ${directive}`,
        rule,
        precision,
      );
    }
    // As in C, a negative width aligns left and a negative precision is none.
    const spec: Spec = {
      flags: width < 0 ? `${flags}-` : flags,
      width: Math.abs(width),
      precision: precision < 0 ? undefined : precision,
    };
    return align(
      verb.write(take(directive, verb.rule, verb.accepts), spec),
      spec,
    );
  }

  const text = format.replace(DIRECTIVE, replace);
  if (used === args.length) return text;
  throw badArgument(
    ACTION,
    `argument ${used + 1}`,
    "have a verb in the format",
    args[used],
  );
}

function align(text: string, { flags, width }: Spec): string {
  const spaces = " ".repeat(width - skipGraphemes(text, width).count);
  return flags.includes("-") ? text + spaces : spaces + text;
}
