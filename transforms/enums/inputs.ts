import type { ts } from "ts-morph";
import { mergingOf } from "../any/flow.js";
import type { Context, Decision, Patch, Range, TypeReference } from "../contract.js";
import {
  findAncestor,
  isEnumDeclaration,
  isEnumMember,
  isLiteralTypeNode,
  isParenthesizedTypeNode,
  isPropertySignature,
  isTypeAliasDeclaration,
  isUnionTypeNode,
  SyntaxKind,
} from "../nodes.js";
import { alternativesOf, isObjectType, isTop, isTypeReference } from "../syntax.js";
import type { Encoding } from "./encoding.js";

/**
 * What one alternative of a type accepts.
 * - `enum`, `member`: every number, until it is closed here.
 * - `numbers`: certain numbers only.
 * - `other`: values that are no numbers.
 * - `open`: every number, and rightly so; or nobody can tell.
 */
type Accepted = "enum" | "member" | "numbers" | "other" | "open";

const NO_NUMBERS = new Set([
  ...[SyntaxKind.StringKeyword, SyntaxKind.BooleanKeyword, SyntaxKind.BigIntKeyword, SyntaxKind.SymbolKeyword],
  ...[SyntaxKind.UndefinedKeyword, SyntaxKind.VoidKeyword, SyntaxKind.ObjectKeyword, SyntaxKind.TemplateLiteralType],
  ...[SyntaxKind.ArrayType, SyntaxKind.TupleType, SyntaxKind.TypeLiteral, SyntaxKind.FunctionType],
]);

export type EncodingOf = (declaration: ts.EnumDeclaration) => Encoding | undefined;

/** Closes a reference to an enum if values only go in there, and the enum is one that is closed at its inputs. */
export function decideInput(node: TypeReference, context: Context, encodingOf: EncodingOf): Decision[] {
  const accepted = acceptedBy(node, context, encodingOf, []);
  if (accepted.includes("open") || !(accepted.includes("enum") || accepted.includes("member"))) return [];

  const whole = findAncestor(node, ({ parent }) => !isUnionTypeNode(parent) && !isParenthesizedTypeNode(parent))!;
  // `type Wanted = Status | "all"` is closed where it is taken, so that users can go on annotating with it.
  if (isTypeAliasDeclaration(whole.parent) && !whole.parent.typeParameters) return [];
  if (alternativesOf(whole as ts.TypeNode).some((type) => isTop(type) || type.kind === SyntaxKind.NumberKeyword))
    return [];

  const direction = context.enums.directionOf(node);
  if (direction === undefined || direction === "out") return [];
  if (direction === "both") return [{ node, reason: "read-back" }];
  if (isPropertySignature(whole.parent) && !accepted.includes("enum")) return [{ node, reason: "discriminant" }];
  return [{ node, patches: [close(node, accepted.includes("other"))], effect: "members-only", ...mergingOf(node) }];
}

function acceptedBy(type: ts.TypeNode, context: Context, encodingOf: EncodingOf, aliases: ts.Node[]): Accepted[] {
  if (isLiteralTypeNode(type) || NO_NUMBERS.has(type.kind)) return ["other"];
  if (type.kind === SyntaxKind.TypeOperator)
    return [(type as ts.TypeOperatorNode).operator === SyntaxKind.ReadonlyKeyword ? "other" : "open"];
  const named = isTypeReference(type) ? context.analysis.declarationsOf(type) : [];
  if (named.some(isObjectType)) return ["other"];

  const alias = named.find(isTypeAliasDeclaration);
  if (alias) {
    if (alias.typeParameters || aliases.includes(alias)) return ["open"];
    return alternativesOf(alias.type).flatMap((choice) => acceptedBy(choice, context, encodingOf, [...aliases, alias]));
  }

  const member = named.find(isEnumMember);
  const declaration = member?.parent ?? named.find(isEnumDeclaration);
  if (!declaration) return ["open"];
  const encoding = encodingOf(declaration);
  if (!encoding || (member && typeof context.analysis.valueOf(member) === "string")) return ["other"];
  if (encoding.closed !== "at-inputs") return [encoding.closed ? "numbers" : "open"];
  return member ? ["member"] : encoding.hasStrings ? ["enum", "other"] : ["enum"];
}

/**
 * Status  ->  Status & NoInfer<(`${Status}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>
 *
 * The enum refuses other enums' members, and the plain numbers of its values refuse `number`. The compiler works those
 * out, so they follow a member that an augmentation or an upgrade adds. `NoInfer` and the object type only stop it from
 * reducing the intersection to `never`.
 */
function close(node: TypeReference, holdsOthers: boolean): Patch {
  const type: Range = [node.getStart(), node.end];
  // A file may declare or import its own type of the same name.
  const builtIn = (name: string): string => (node.getSourceFile().text.includes(name) ? `globalThis.${name}` : name);
  const numbers = holdsOthers ? [`${builtIn("Extract")}<`, type, ", number>"] : [type];
  const others = holdsOthers ? [`${builtIn("Exclude")}<`, type, ", number> | "] : [];
  const values = ["(`${", ...numbers, "}` extends `${infer N extends number}` ? N : number)"];
  const closed = [...others, ...numbers, ` & ${builtIn("NoInfer")}<`, ...values, " | { membersOnly: never }>"];
  // Another transform may join a condition to the whole with `&`.
  const needsParentheses =
    holdsOthers || node.parent.kind === SyntaxKind.ArrayType || node.parent.kind === SyntaxKind.OptionalType;
  return [...type, ...(needsParentheses ? ["(", ...closed, ")"] : closed)];
}
