import { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis, Context } from "../contract.js";
import { isNamedWithin } from "../dotted-names.js";
import {
  isEnumDeclaration,
  isIdentifier,
  isInterfaceDeclaration,
  isModuleDeclaration,
  isTypeAliasDeclaration,
  SyntaxKind,
} from "../nodes.js";
import { dottedName, hasModifier, leafStatements } from "../syntax.js";
import { isFlagSet } from "./flags.js";

/** Words that the compiler rejects as the name of a type alias, beside the reserved words of JavaScript. */
const TYPE_KEYWORDS = new Set(
  "any unknown never number bigint boolean string symbol void object undefined await as".split(" "),
);

/** How an enum is closed. The reason says why its declaration stays as it is. */
export type Encoding =
  | { closed: "by-name"; values: number[] }
  | { closed: "at-inputs"; reason: Reason; hasStrings: boolean }
  | { closed: false; reason: Reason };

/**
 * The package that declares an enum and every package that takes it get the same answer, which follows the settings of
 * the first. A string enum is closed already, and has no encoding.
 */
export function encodingOf(node: ts.EnumDeclaration, context: Context): Encoding | undefined {
  const { analysis, enums, hasNoInfer } = context;
  const declarations = analysis.mergedDeclarations(node).filter(isEnumDeclaration);
  const values = declarations.flatMap((declaration) => valuesOf(declaration, analysis));
  if (values.every((value) => typeof value === "string")) return undefined;
  const numbers = values.filter((value) => typeof value === "number");
  const hasStrings = values.some((value) => typeof value === "string");
  const open = (reason: Reason): Encoding => ({ closed: false, reason });

  const settings = enums.settingsOf(node);
  if (!values.every((value) => typeof value === "string" || Number.isFinite(value))) return open("computed-value");
  if (declarations.some((declaration) => isFlagSet(declaration, numbers))) return open("bit-flags");
  if (!settings?.transforms.enums || settings.keep.some((kept) => isNamedWithin(dottedName(node), kept)))
    return open("configured");

  const reason = settings.transforms.enums === "inputs" ? "inputs-only" : obstacleToName(node, hasStrings, context);
  if (!reason) return { closed: "by-name", values: numbers };
  // Writing the counted values in would let the compiler copy a guess into the user's JavaScript.
  if (declarations.some(({ members }) => members.some((member) => analysis.valueOf(member) === undefined)))
    return open("unnumbered");
  return hasNoInfer ? { closed: "at-inputs", reason, hasStrings } : open("old-compiler");
}

/** The compiler gives an ambient member without an initializer no value, so it is counted on from the one before. */
function valuesOf(node: ts.EnumDeclaration, analysis: Analysis): (string | number | undefined)[] {
  let previous: string | number | undefined = -1;
  return node.members.map((member) => {
    if (member.initializer) return (previous = analysis.valueOf(member));
    return (previous = typeof previous === "number" ? previous + 1 : undefined);
  });
}

function obstacleToName(
  node: ts.EnumDeclaration,
  hasStrings: boolean,
  { analysis, enums }: Context,
): Reason | undefined {
  if (hasModifier(node, SyntaxKind.ConstKeyword)) return "const-enum";
  if (analysis.mergedDeclarations(node).some((other) => other !== node && declaresValue(other))) return "merged";
  if (hasStrings) return "string-member";
  if (node.members.some(({ name }) => isIdentifier(name) && isReserved(name))) return "reserved-name";
  return enums.reasonToStay(node);
}

function declaresValue(declaration: ts.Declaration): boolean {
  if (!isModuleDeclaration(declaration) || !declaration.body) return true;
  return !leafStatements(declaration.body).every((s) => isInterfaceDeclaration(s) || isTypeAliasDeclaration(s));
}

function isReserved(name: ts.Identifier): boolean {
  const keyword = ts.identifierToKeywordKind(name);
  if (keyword === undefined) return false;
  return keyword <= SyntaxKind.LastFutureReservedWord || TYPE_KEYWORDS.has(name.text);
}
