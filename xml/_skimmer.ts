// Looks for the end of one element or token in UTF-8, with one look-up in a table
// for each byte. It checks nothing, and is many times faster than the tokenizer.
import type { OpenElement } from "./_open_element.ts";
import type { Elem } from "./elem.ts";

/** For each state, the next one after a byte, and after any `other`. */
type Rules = Record<string, Record<string, string>>;

// The states that are acted on, and left at once.
const ACTIONS = ["stop", "open", "close"];
const [STOP, OPEN, CLOSE] = [0, 1, 2];

// The tags whose names start alike pair up as well as those of one name do, so
// this much of a name is enough, and the number of a state fits in a byte.
const NAME_START = /^.{0,16}/u;

const NOT_IN_TAG = { "<": "stop" };

export class Skimmer {
  readonly #table: Uint8Array;
  readonly #inText: number;
  readonly #inTag: number;
  #state: number;
  #depth: number;

  /** For the end of `elem`, from between two tokens inside `open`. */
  static ofElement(elem: Elem, open: OpenElement): Skimmer {
    const [name] = NAME_START.exec(elem.name)!;
    let depth = 1;
    for (; open.elem !== elem; open = open.parent!) {
      if (open.elem.name.startsWith(name)) depth++;
    }
    return new Skimmer(elementRules(name), "text", depth);
  }

  /** For the end of the token that starts with `text`, from its start. */
  static ofToken(text: string): Skimmer {
    if (text.startsWith("<!DOCTYPE")) {
      return new Skimmer(doctypeRules(), "doctype", 0);
    }
    return new Skimmer(tokenRules(), text[0] === "<" ? "start" : "text", 0);
  }

  private constructor(rules: Rules, first: string, depth: number) {
    const states = [...ACTIONS, ...Object.keys(rules)];
    this.#table = new Uint8Array(256 * states.length);
    for (const [state, { other = state, ...next }] of Object.entries(rules)) {
      const row = this.#table.subarray(256 * states.indexOf(state));
      row.fill(states.indexOf(other), 0, 256);
      for (const [byte, target] of Object.entries(next)) {
        row[byte.charCodeAt(0)] = states.indexOf(target);
      }
    }
    this.#inText = states.indexOf("text");
    this.#inTag = states.indexOf("tag");
    this.#state = states.indexOf(first);
    this.#depth = depth;
  }

  /** Reads on. `true` is final: the end is here or near, or there is a fault. */
  findsEnd(bytes: Uint8Array): boolean {
    const table = this.#table;
    let state = this.#state;
    let depth = this.#depth;
    for (let i = 0; i < bytes.length; i++) {
      const next = table[state << 8 | bytes[i]!]!;
      // With this branch, a look-up need not wait for the one before it.
      if (next === state) continue;
      state = next;
      if (state > CLOSE) continue;
      if (state === STOP) return true;
      if ((depth += state === OPEN ? 1 : -1) === 0) return true;
      state = state === OPEN ? this.#inTag : this.#inText;
    }
    this.#state = state;
    this.#depth = depth;
    return false;
  }
}

/** Other tags pass for text, since no value of an attribute holds a `<`. */
function elementRules(name: string): Rules {
  const bytes = String.fromCharCode(...new TextEncoder().encode(name));
  const rules: Rules = {
    text: { "<": "<" },
    ...quoting("tag", { "/": "close", ">": "text" }, NOT_IN_TAG),
    ...opaque("text"),
  };
  for (const [opening, action] of [["<", "open"], ["</", "close"]] as const) {
    for (const [i, byte] of [...bytes].entries()) {
      const state = opening + bytes.slice(0, i);
      const next = i === bytes.length - 1 ? action : state + byte;
      rules[state] = { [byte]: next, other: "text" };
    }
  }
  rules["<"] = { ...rules["<"], "/": "</", "!": "<!", "?": "instruction" };
  return rules;
}

function tokenRules(): Rules {
  return {
    text: { "<": "stop" },
    start: { other: "<" },
    "<": { "!": "<!", "?": "instruction", other: "tag" },
    ...quoting("tag", { ">": "stop" }, NOT_IN_TAG),
    ...opaque("stop"),
  };
}

function doctypeRules(): Rules {
  return {
    ...quoting("doctype", { "[": "subset", ">": "stop" }),
    ...quoting("subset", { "<": "<", "]": "stop" }),
    "<": { "!": "<!", "?": "instruction", other: "stop" },
    ...opaque("subset"),
  };
}

/** A state in which `next` holds outside quotes, and `always` in them too. */
function quoting(
  state: string,
  next: Rules[string],
  always: Rules[string] = {},
): Rules {
  const [double, single] = [`${state}"`, `${state}'`];
  return {
    [state]: { ...always, ...next, '"': double, "'": single },
    [double]: { ...always, '"': state },
    [single]: { ...always, "'": state },
  };
}

/** Comments, instructions and CDATA sections, in which markup has no meaning. */
function opaque(after: string): Rules {
  return {
    "<!": { "-": "<!-", "[": "section", other: after },
    "<!-": { other: "comment" },
    comment: { "-": "-" },
    "-": { "-": "--", other: "comment" },
    "--": { other: after },
    instruction: { "?": "?" },
    "?": { ">": after, "?": "?", other: "instruction" },
    section: { "]": "]" },
    "]": { "]": "]]", other: "section" },
    "]]": { ">": after, "]": "]]", other: "section" },
  };
}
