import type { TransformName } from "./catalogue.js";
import type { Context } from "./contract.js";
import { isNamedWithin } from "./dotted-names.js";

interface Exemption {
  transform: TransformName;
  /** Dotted names. Each covers what is declared inside it. */
  names: string[];
  why: string;
  /** The strict profile closes these all the same. */
  closedInStrict?: true;
}

/** These stay covariant in both profiles, whatever their methods take. */
export const COVARIANT_TYPES = [
  ...["Array", "ReadonlyArray", "ConcatArray", "Set", "ReadonlySet", "ReadonlySetLike", "Map", "ReadonlyMap"],
  ...["WeakMap", "WeakSet", "Promise", "PromiseLike"],
];

const ITERATION_TYPES = [
  ...["Iterator", "Iterable", "IterableIterator", "IteratorObject", "IteratorResult", "Generator"],
  ...["AsyncIterator", "AsyncIterable", "AsyncIterableIterator", "AsyncIteratorObject", "AsyncGenerator"],
];

/** The parts of the standard library that are left alone. */
export const EXEMPTIONS: Exemption[] = [
  {
    transform: "methods",
    names: [...COVARIANT_TYPES, ...ITERATION_TYPES],
    why: "The compiler treats arrays as covariant, and `Set<Dog>` must stay a `ReadonlySet<Animal>`.",
  },
  {
    transform: "methods",
    names: ["Object", "Function", "CallableFunction", "NewableFunction"],
    why: "Every object or function is compared with these.",
  },
  {
    transform: "any",
    names: ITERATION_TYPES,
    why: "`Iterator<T>` leaves its return and next types open so that every generator fits it.",
  },
  {
    transform: "any",
    names: ["ObjectConstructor.create", "ArrayConstructor.new()", "ArrayConstructor.()"],
    why: "`Object.create(null)` and `new Array(3).fill(0)` are fresh, and hold nothing to misread.",
  },
  {
    transform: "any",
    names: ["ObjectConstructor.getPrototypeOf", "ObjectConstructor.setPrototypeOf"],
    why: "The result is always an object or null, and is usually handed straight back to `Object.create`.",
  },
  {
    transform: "any",
    names: ["ObjectConstructor.assign", "ObjectConstructor.fromEntries", "ObjectConstructor.()"],
    why: "The result is made from the arguments, so it holds no data that was not already in hand.",
    closedInStrict: true,
  },
  {
    transform: "any",
    names: ["String.replace", "String.replaceAll", "RegExp.[Symbol.replace]"],
    why: "The callback is given parts of the caller's own string.",
    closedInStrict: true,
  },
  {
    transform: "any",
    names: ["ArrayConstructor.prototype"],
    why: "It holds nothing, and only lends its methods to other lists, as in `Array.prototype.find.call(rules, test)`.",
    closedInStrict: true,
  },
  {
    transform: "any",
    names: ["ReadonlyArray"],
    why: "Its only `any` is `thisArg`, which nobody reads. An edit here would have every user of an array verified.",
  },
  {
    transform: "any",
    names: ["PropertyDescriptor"],
    why: "A decorator that returns one must fit the descriptor of whatever it decorates.",
  },
  {
    transform: "any",
    names: ["Function.prototype", "Function.bind"],
    why: "`instanceof` narrows by `prototype`, and `bind` returns something callable.",
  },
  {
    transform: "any",
    names: ["Function"],
    why: "The compiler lets a `Function` be called directly for an `any`, so closing `call` and `apply` gains little.",
    closedInStrict: true,
  },
];

export function isExempt(transform: TransformName, name: string, context: Context): boolean {
  return EXEMPTIONS.some(
    (exemption) =>
      exemption.transform === transform &&
      !(exemption.closedInStrict && context.profile === "strict") &&
      exemption.names.some((outer) => isNamedWithin(name, outer)),
  );
}
