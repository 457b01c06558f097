// JavaScript's values as JSON, and back, with no digit lost on the way.
import {refusal} from "./errors.js";

/**
 * `null` is unknown, and a date is a text such as "2024-04-06". A number of up to 15 digits is a `number`, which
 * prints with exactly those digits. A longer one is a text of its digits.
 */
export type Value = boolean | number | string | null;

/** An object stands for an array, a set, a map, a `Date`, or more facts. */
export type Given = Value | bigint | object | undefined;

/** An object or a map with a member for each name, or a text such as "FT, not LW, temperature = -5". */
export type Facts = object | string;

const MOST_DIGITS = 15;
const MOST_NESTING = 200;

/** @internal */
export function fromJson<T>(json: string): T {
  if (!/[\d.]{16}/.test(json)) return JSON.parse(json);
  // The escapes go in steps of their own, since a pattern for a whole text would overflow on a long one.
  let isInText = false;
  return JSON.parse(
    json.replace(/\\.|"|-?[\d.]{16,}(?:[eE][-+]?\d+)?/g, (token) => {
      if (token === '"') isInText = !isInText;
      return isInText || token.replace(/\D/g, "").length <= MOST_DIGITS ? token : `"${token}"`;
    }),
  );
}

// A moment is a different day in different places, so only midnight says which is meant.
function dayOf(date: Date, name: string): string {
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60000);
  const midnight = [date, local].find((each) => each.getTime() % 86400000 === 0);
  if (!midnight) throw refusal(`\`${name}\` is a Date that is not at midnight`, 'give the day as a text, such as "2024-04-06"');
  return midnight.toISOString().split("T")[0];
}

const isPlain = (value: unknown) => typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);

/** @internal */
export function toJson(value: unknown, name = "facts", depth = 0): string {
  if (typeof value === "number" && !Number.isFinite(value))
    throw refusal(`\`${name}\` is ${value}`, "give a number, or null for unknown");
  if (typeof value === "number" || typeof value === "boolean" || typeof value === "bigint" || value === null) return `${value}`;
  if (typeof value === "string") return JSON.stringify(value);
  if (value === undefined) return "null";
  if (depth > MOST_NESTING) throw refusal(`\`${name}\` is nested too deeply`, "see whether it holds itself");
  if (typeof value !== "object" || value instanceof Promise) {
    throw refusal(
      `\`${name}\` cannot be a ${value instanceof Promise ? "promise" : typeof value}`,
      "give a boolean, a number, a text, a date, an array, an object or null",
    );
  }
  if (value instanceof Date) return `"${dayOf(value, name)}"`;
  if (Array.isArray(value) || value instanceof Set || ArrayBuffer.isView(value))
    return `[${Array.from(value as Iterable<unknown>, (item) => toJson(item, name, depth + 1))}]`;
  if ("toJSON" in value && typeof value.toJSON === "function") return toJson(value.toJSON(), name, depth + 1);
  const isIterable = Symbol.iterator in value; // as a Map, a FormData or URLSearchParams are
  if (!isIterable && Object.values(value).every(isPlain)) return JSON.stringify(value); // which is faster
  let members = "";
  for (const [key, member] of isIterable ? (value as Iterable<[string, unknown]>) : Object.entries(value)) {
    if (member !== undefined) members += `${members && ","}${JSON.stringify(String(key))}:${toJson(member, key, depth + 1)}`;
  }
  return `{${members}}`;
}
