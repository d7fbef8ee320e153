// Somebody's package, which ships data files and finds them with the library.
import { findResource, findResourceAsStream } from "@tinyts/utils/io";

export const find = (name) => findResource(import.meta, name);
export const open = (name) => findResourceAsStream(import.meta, name);
