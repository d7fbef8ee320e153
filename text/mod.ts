/**
 * The text area.
 *
 * @module
 */
export {};
