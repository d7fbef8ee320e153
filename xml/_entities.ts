// References, and the entities that they stand for: chapter 4 of XML 1.0.
import { badArgument } from "../_core/check.ts";
import { isBytes, wholeText } from "./_decoder.ts";
import { Expansion, type Sized, sizeOf } from "./_expansion.ts";
import {
  readBuiltInReference,
  readEntityName,
  readXmlDeclaration,
} from "./_markup.ts";
import { brief, type Replacement, type Scanner } from "./_scanner.ts";
import type { EntityDeclaration } from "./doctype.ts";
import type { Prolog } from "./document.ts";
import { EntityRef } from "./leaves.ts";

interface Entity extends Replacement, Sized {
  text: string | undefined;
  readonly systemId?: string;
  readonly notation?: string;
  /** The external entity that declares it, against which it is resolved. */
  readonly base?: URL;
  /** Whether a parameter entity or the external DTD declares it. */
  readonly isDeclaredOutside?: boolean;
  wasAskedFor?: boolean;
}

export class Entities {
  readonly expansion: Expansion;
  prolog: Prolog = {};
  /** Whether the DTD has parts that a parser need not read. */
  hasOutsideParts = false;
  /** Whether one of those was skipped. It may override what follows. */
  hasUnreadParts = false;
  /** While the DTD is read: the references that no declaration came before. */
  undeclared: [name: string, pos: number][] | undefined = undefined;

  readonly #scanner: Scanner;
  readonly #general = new Map<string, Entity>();
  readonly #parameter = new Map<string, Entity>();

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
    this.expansion = new Expansion(scanner);
  }

  /** Whether entity and attribute declarations take effect (section 5.1). */
  get takesDeclarations(): boolean {
    return !this.hasUnreadParts || this.prolog.standalone === true;
  }

  declare(declaration: EntityDeclaration, base: URL | undefined): void {
    const { name, isParameter, value, systemId, notation } = declaration;
    const table = isParameter ? this.#parameter : this.#general;
    if (table.has(name) || !this.takesDeclarations) return;
    table.set(name, {
      label: `${isParameter ? "%" : "&"}${brief(name)};`,
      isParameter,
      text: value,
      url: undefined,
      isOpen: false,
      systemId,
      notation,
      base,
      isDeclaredOutside: this.#scanner.frames.length > 0,
    });
  }

  /**
   * Reads the reference at `&`. Gives its text; or `""`, having entered its
   * entity; or a node for an entity that is not read.
   */
  reference(place: "content" | "attribute"): string | EntityRef {
    const s: Scanner = this.#scanner;
    const start = s.pos;
    const builtIn = readBuiltInReference(s);
    if (builtIn !== undefined) return builtIn;
    const name = readEntityName(s);
    const entity = this.#general.get(name);
    const isInOutsidePart = s.frames[0]?.entity.isParameter ?? false;
    const isStandalone = this.prolog.standalone === true && !isInOutsidePart;
    if (entity === undefined) {
      const text = s.settings.entities.get(name);
      if (text !== undefined) {
        this.expansion.add(`&${name};`, start, text.length, 0);
        return text;
      }
      if (isStandalone) this.failUndeclared(name, start);
      // Later in the DTD, a parameter entity may still excuse it.
      if (!this.hasOutsideParts) {
        if (this.undeclared === undefined) this.failUndeclared(name, start);
        this.undeclared.push([name, s.frames[0]?.start ?? start]);
      }
      return new EntityRef(name);
    }
    const refuse = (why: string) => s.fail(`${entity.label} ${why}`, start);
    if (isStandalone && entity.isDeclaredOutside) {
      refuse('is declared outside a document that says standalone="yes"');
    }
    if (entity.notation) refuse("is not XML, so only an attribute can name it");
    if (place === "attribute" && entity.systemId !== undefined) {
      refuse("is external, so an attribute's value cannot refer to it");
    }
    return this.#enter(entity, start) ? "" : new EntityRef(name);
  }

  failUndeclared(name: string, pos: number): never {
    const key = /^[a-z]\w*$/i.test(name) ? name : JSON.stringify(name);
    const [text, number] = name === "nbsp"
      ? ["\\u00a0", "&#160;"]
      : ["...", "its character"];
    this.#scanner.fail(
      `the entity &${brief(name)}; is not declared; write ${number}, or give ` +
        `{ entities: { ${brief(key)}: "${text}" } }`,
      pos,
    );
  }

  /** Reads the reference at `%`, and tells whether it entered the entity. */
  parameterReference(): boolean {
    const s: Scanner = this.#scanner;
    const start = s.pos++;
    s.step();
    const name = s.plainName('the name of a parameter entity after "%"');
    s.expect(";", `after %${brief(name)}`);
    const entity = this.#parameter.get(name);
    if (!entity && this.prolog.standalone && s.frames.length === 0) {
      s.fail(`the entity %${brief(name)}; is not declared`, start);
    }
    this.hasOutsideParts = true;
    if (entity && this.#enter(entity, start)) return true;
    this.hasUnreadParts = true;
    return false;
  }

  /** Tells whether it entered the external DTD. */
  enterExternalSubset(systemId: string, start: number): boolean {
    const subset = { text: undefined, url: undefined, isOpen: false, systemId };
    return this.#enter(
      { label: "the DTD", isParameter: true, ...subset },
      start,
    );
  }

  #enter(entity: Entity, start: number): boolean {
    const s: Scanner = this.#scanner;
    const isExternal = entity.systemId !== undefined;
    if (isExternal && !entity.wasAskedFor) this.#load(entity, start);
    if (entity.text === undefined) return false;
    // The size of a general entity includes the internal ones that it refers to.
    const isCounted = !isExternal &&
      s.frames.at(-1)?.entity.isParameter === false;
    let size = entity.text.length;
    if (!entity.isParameter) {
      size = isCounted ? 0 : sizeOf(entity, (name) => {
        const inner = this.#general.get(name);
        return inner?.systemId === undefined ? inner : undefined;
      });
    }
    this.expansion.add(entity.label, start, size, entity.text.length);
    s.enter(entity, start);
    if (!isExternal) return true;
    const { version = "1.0" } = readXmlDeclaration(s, "entity");
    if (version !== "1.0" && version !== this.prolog.version) {
      s.fail(`the entity is XML ${version}, and the document is not`, 0);
    }
    return true;
  }

  #load(entity: Entity, start: number): void {
    const s: Scanner = this.#scanner;
    const { external, maxBytes } = s.settings;
    entity.wasAskedFor = true;
    if (external === undefined) return;
    const base = String(entity.base ?? external.base);
    if (!URL.canParse(entity.systemId!, base)) {
      s.fail(
        `"${brief(entity.systemId!)}" of ${entity.label} is no URL`,
        start,
      );
    }
    const source = external.load(new URL(entity.systemId!, base));
    if (source === undefined) return;
    if (typeof source !== "string" && !isBytes(source)) {
      const rule = "give text, bytes or undefined, and not be async";
      throw badArgument("read XML", "external.load", rule, source);
    }
    if ((this.expansion.loaded += source.length) > maxBytes) {
      const limit = `maxBytes (${maxBytes} bytes)`;
      s.fail(`with ${entity.label}, more than ${limit} is loaded`, start);
    }
    const { text, fault } = wholeText(source, undefined);
    entity.url = new URL(entity.systemId!, base);
    entity.text = text;
    if (fault === undefined) return;
    s.enter(entity, start);
    s.fail(fault, text.length);
  }
}
