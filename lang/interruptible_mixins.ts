import { checkFunction } from "../_core/check.ts";
import { currentScope } from "../_core/scope.ts";

/**
 * Any class.
 *
 * @example
 * ```ts
 * import type { Constructor } from "@tinyts/utils/lang";
 * import { assert } from "@std/assert";
 *
 * const Base: Constructor = Date;
 * assert(new Date() instanceof Base);
 * ```
 */
export type Constructor = abstract new (...args: never) => object;

/**
 * An object that can compare itself with another.
 *
 * @example
 * ```ts
 * import { type Equality, InterruptibleEquality } from "@tinyts/utils/lang";
 * import { assert } from "@std/assert";
 *
 * const value: Equality = new (InterruptibleEquality())();
 * assert(value.equals(value));
 * ```
 */
export interface Equality {
  /** Whether `other` is equal to this object. */
  equals(other: unknown): boolean;
  /** An integer that equal objects share. */
  hashCode(): number;
}

type Extendable = new (...args: unknown[]) => object;

/**
 * Extends `Base` so that `new` throws `InterruptedError` in an interrupted
 * scope, which stops code that does not check but does make objects.
 *
 * @example
 * ```ts
 * import { InterruptibleConstructor, TimeoutError, withTimeout } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * class Board extends InterruptibleConstructor() {}
 * const search = withTimeout(0.01, () => {
 *   while (true) new Board();
 * });
 * await assertRejects(() => search, TimeoutError);
 * ```
 */
export function InterruptibleConstructor<B extends Constructor>(Base: B): B;
/** The same with no base class. */
export function InterruptibleConstructor(): new () => object;
export function InterruptibleConstructor(Base?: Constructor): Constructor {
  return class extends extendable(Base) {
    constructor(...args: unknown[]) {
      currentScope().check();
      super(...args);
    }
  };
}

/**
 * Extends `Base` so that `equals` and `hashCode` throw `InterruptedError` in an
 * interrupted scope. Otherwise they defer to the base's, or to identity.
 *
 * @example
 * ```ts
 * import { InterruptibleConstructor, InterruptibleEquality } from "@tinyts/utils/lang";
 * import { assertFalse } from "@std/assert";
 *
 * class Board extends InterruptibleEquality(InterruptibleConstructor()) {}
 * assertFalse(new Board().equals(new Board()));
 * ```
 */
export function InterruptibleEquality<B extends Constructor = new () => object>(
  Base?: B,
):
  & Omit<B, "prototype">
  & (new (...args: ConstructorParameters<B>) => InstanceType<B> & Equality) {
  const Parent = extendable(Base);
  const inherited: Partial<Equality> = Parent.prototype;
  return class extends Parent {
    equals(other: unknown): boolean {
      currentScope().check();
      return inherited.equals?.call(this, other) ?? this === other;
    }

    hashCode(): number {
      currentScope().check();
      return inherited.hashCode?.call(this) ?? identityOf(this);
    }
  } as never;
}

function extendable(Base: Constructor = class {}): Extendable {
  checkFunction("extend class", "Base", Base);
  return Base as Extendable;
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(object: object): number {
  let identity = identities.get(object);
  if (identity === undefined) identities.set(object, identity = ++lastIdentity);
  return identity;
}
