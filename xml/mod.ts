/**
 * XML 1.0 with namespaces: immutable nodes, a parser and a printer.
 *
 * @module
 */
export {};
