import type { ts } from "ts-morph";
import type { ClaimPlace, Medium } from "../place.js";
import type { ShapeReader } from "./reader.js";
import { partsOf, type Part, type Shape } from "./shape.js";

/** The first part of a claimed type that its medium cannot deliver: a `Date` from JSON, or a number from the environment. */
export function impossiblePartOf(reader: ShapeReader, type: ts.Type, medium: Medium): ClaimPlace["impossible"] {
  const parts = partsOf(reader.shapeOf(type), reader.definitions);
  const present = ({ alternatives }: Part): Shape[] =>
    alternatives.filter(({ kind }) => kind !== "null" && kind !== "undefined");
  const isText = (shape: Shape): boolean =>
    shape.kind === "literal"
      ? typeof shape.value === "string"
      : ["string", "enum", "unknown", "any-value", "inexpressible"].includes(shape.kind);
  const isImpossible = (part: Part): boolean => {
    const shapes = present(part);
    if (medium === "environment") return part.path === "" && shapes.length > 0 && !shapes.some(isText);
    // A callback that may be left out simply is, while a date that is there arrives as text.
    const isLeftOut = (shape: Shape): boolean => part.isOptional && shape.kind === "instance" && !!shape.isFunction;
    return (
      shapes.length > 0 &&
      shapes.every((shape) => (shape.kind === "instance" || shape.kind === "bigint") && !isLeftOut(shape))
    );
  };
  const part = parts.find(isImpossible);
  const shape = part && present(part)[0]!;
  return (
    shape && {
      path: part.path,
      type: shape.kind === "instance" ? shape.type : shape.kind === "literal" ? typeof shape.value : shape.kind,
    }
  );
}

/** "JSON has no Date, which 'created' is said to be" */
export function whyImpossible({ impossible, entry }: ClaimPlace): string {
  const { path, type } = impossible!;
  if (entry.medium === "environment") return "the environment holds only text";
  return `JSON has no ${type}${path && `, which '${path}' is said to be`}`;
}
