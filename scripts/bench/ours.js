// The built package, so that every runtime measures the same code.
export * from "../../dist/mod.js";
