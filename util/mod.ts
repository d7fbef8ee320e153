/**
 * The util area.
 *
 * @module
 */
export {};
