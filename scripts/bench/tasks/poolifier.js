import { ThreadWorker } from "poolifier";
import { add, echo, square } from "./plain.js";

export default new ThreadWorker({ add, echo, square });
