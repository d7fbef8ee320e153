import { ThreadWorker } from "poolifier";
import { add, square } from "./plain.js";

export default new ThreadWorker({ add, square });
