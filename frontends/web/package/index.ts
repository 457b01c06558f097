export {Base, useWasm} from "./base.js";
export {type Diagnostic, HornbookError} from "./errors.js";
export {Conflict, Result} from "./results.js";
export {type Question, type SearchOptions, Session} from "./session.js";
export type {Facts, Given, Value} from "./values.js";
