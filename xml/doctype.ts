/** A document type declaration: `<!DOCTYPE name ...>`. */
export interface Doctype {
  /** What kind of event it is. */
  readonly kind: "doctype";
  /** The name that it gives for the root. */
  readonly name: string;
  /** The public identifier of the external DTD. */
  readonly publicId: string | undefined;
  /** Where the external DTD is, as written. */
  readonly systemId: string | undefined;
  /** What is written between `[` and `]`. It is printed as it is. */
  readonly internalSubset: string | undefined;
  /** Those that were read, in order; the internal ones come first. */
  readonly declarations: readonly Declaration[];
}

/** A declaration in a DTD. */
export type Declaration =
  | ElementDeclaration
  | AttlistDeclaration
  | EntityDeclaration
  | NotationDeclaration;

/** `<!ELEMENT name content>`. */
export interface ElementDeclaration {
  /** What kind of declaration it is. */
  readonly kind: "element";
  /** The element's name. */
  readonly name: string;
  /** `"EMPTY"`, `"ANY"`, or a model without its spaces: `"(title,para*)"`. */
  readonly content: string;
}

/** `<!ATTLIST name attributes>`. */
export interface AttlistDeclaration {
  /** What kind of declaration it is. */
  readonly kind: "attlist";
  /** The element's name. */
  readonly name: string;
  /** Its attributes, in order. */
  readonly attributes: readonly AttributeDefinition[];
}

/** One attribute of an {@linkcode AttlistDeclaration}. */
export interface AttributeDefinition {
  /** The attribute's name. */
  readonly name: string;
  /** Such as `"CDATA"`, `"ID"`, `"(yes|no)"` or `"NOTATION (gif|png)"`. */
  readonly type: string;
  /** The keyword after the type, if there is one. */
  readonly mode: "#REQUIRED" | "#IMPLIED" | "#FIXED" | undefined;
  /** The value that an element without the attribute gets. */
  readonly defaultValue: string | undefined;
}

/** `<!ENTITY name ...>` or `<!ENTITY % name ...>`. */
export interface EntityDeclaration {
  /** What kind of declaration it is. */
  readonly kind: "entity";
  /** The entity's name. */
  readonly name: string;
  /** Whether it is for the DTD itself, as `%name;`. */
  readonly isParameter: boolean;
  /** The replacement text of an internal entity. */
  readonly value: string | undefined;
  /** The public identifier of an external entity. */
  readonly publicId: string | undefined;
  /** Where an external entity is, as written. */
  readonly systemId: string | undefined;
  /** The notation of an entity that is not XML. */
  readonly notation: string | undefined;
}

/** `<!NOTATION name ...>`. */
export interface NotationDeclaration {
  /** What kind of declaration it is. */
  readonly kind: "notation";
  /** The notation's name. */
  readonly name: string;
  /** Its public identifier. */
  readonly publicId: string | undefined;
  /** Its system identifier. */
  readonly systemId: string | undefined;
}
