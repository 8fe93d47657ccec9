import type { ts } from "ts-morph";
import { isBinaryExpression, SyntaxKind } from "../nodes.js";
import { contains } from "../syntax.js";

const BIT_OPERATORS = new Set([SyntaxKind.LessThanLessThanToken, SyntaxKind.BarToken]);

/** Whether members are meant to be combined. Emitted declarations hold bare numbers, so the values must tell. */
export function isFlagSet(declaration: ts.EnumDeclaration, values: number[]): boolean {
  if (/(?:flags?|mask|bits)$/i.test(declaration.name.text)) return true;
  if (contains(declaration, (node) => isBinaryExpression(node) && BIT_OPERATORS.has(node.operatorToken.kind))) {
    return true;
  }
  const positive = [...new Set(values)].filter((value) => value > 0);
  const bits = positive.filter((value) => Number.isInteger(Math.log2(value)));
  const highest = Math.max(0, ...positive);
  // 1, 2, 3, 4 is a count, though three of them are bits.
  if (highest <= positive.length) return false;
  if (bits.length === positive.length) return bits.length >= 2;
  const mostlyBits = bits.length >= 3 && bits.length * 2 >= positive.length + Number(bits.length === 3);
  const manyBitsFarApart = bits.length >= 5 && highest > 4 * positive.length && bits.length >= Math.log2(highest) / 2;
  return mostlyBits || manyBitsFarApart;
}
