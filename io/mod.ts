/**
 * The io area.
 *
 * @module
 */
export {};
