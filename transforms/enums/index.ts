import { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis, Decision, Patch, Transform } from "../contract.js";
import {
  isEnumDeclaration,
  isIdentifier,
  isInterfaceDeclaration,
  isModuleDeclaration,
  isSourceFile,
  isTypeAliasDeclaration,
  SyntaxKind,
} from "../nodes.js";
import { hasModifier, leafStatements } from "../syntax.js";
import { isFlagSet } from "./flags.js";

/** Words that the compiler rejects as the name of a type alias, beside the reserved words of JavaScript. */
const TYPE_KEYWORDS = new Set(
  "any unknown never number bigint boolean string symbol void object undefined await as".split(" "),
);

/** Replaces each numeric enum with an object and a union of its values. */
export const transform: Transform = (file, { analysis }) =>
  leafStatements(file)
    .filter(isEnumDeclaration)
    .flatMap((node): Decision[] => {
      const values = valuesOf(node, analysis);
      // String enums are closed already.
      if (values.every((value) => typeof value === "string")) return [];
      const numbers = values.filter((value) => typeof value === "number");
      const reason = reasonToKeep(node, values, analysis) ?? (isFlagSet(node, numbers) ? "bit-flags" : undefined);
      return [
        reason ? { node, reason } : { node, patches: close(node, numbers), effect: "redeclaration", merging: "alone" },
      ];
    });

/** The compiler gives an ambient member without an initializer no value, so it is counted on from the one before. */
function valuesOf(node: ts.EnumDeclaration, analysis: Analysis): (string | number | undefined)[] {
  let previous: string | number | undefined = -1;
  return node.members.map((member) => {
    if (member.initializer) return (previous = analysis.valueOf(member));
    return (previous = typeof previous === "number" ? previous + 1 : undefined);
  });
}

function reasonToKeep(node: ts.EnumDeclaration, values: unknown[], analysis: Analysis): Reason | undefined {
  if (hasModifier(node, SyntaxKind.ConstKeyword)) return "const-enum";
  if (analysis.mergedDeclarations(node).some((other) => other !== node && declaresValue(other))) return "merged";
  if (values.some((value) => typeof value === "string")) return "string-member";
  if (!values.every(Number.isFinite)) return "computed-value";
  const names = node.members.map(({ name }) => name).filter(isIdentifier);
  return names.some(isReserved) ? "reserved-name" : undefined;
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

/**
 * enum Status { Active, Paused }  ->
 *   const Status: Status.$Object; type Status = 0 | 1; enum Status$names {}
 *   namespace Status { type Active = 0; type Paused = 1;
 *     type $Object = { readonly Active: 0, readonly Paused: 1 } & typeof Status$names }
 *
 * The empty enum lends its reverse lookup, the one number index that `keyof` leaves out. `$Object` gives the whole a
 * name that users' emitted declarations can reach wherever they can reach the enum.
 */
function close(node: ts.EnumDeclaration, values: number[]): Patch[] {
  const name = node.name.text;
  const exported = hasModifier(node, SyntaxKind.ExportKeyword) ? "export " : "";
  const declared = isSourceFile(node.parent) ? "declare " : "";
  const memberTypes = node.members.flatMap((member, index) =>
    isIdentifier(member.name) ? `type ${member.name.text} = ${values[index]};` : [],
  );
  const head = [
    `${exported}${declared}const ${name}: ${name}.$Object;`,
    `${exported}type ${name} = ${[...new Set(values)].join(" | ")};`,
    `${declared}enum ${name}$names {}`,
    `${exported}${declared}namespace ${name} {`,
    ...memberTypes,
    "type $Object =",
  ];
  return [
    [node.getStart(), node.name.end, head.join(" ")],
    ...node.members.map((member, index): Patch => {
      const start = member.getStart();
      return [start, member.end, "readonly ", [start, member.name.end], `: ${values[index]}`];
    }),
    [node.end - 1, node.end, `} & typeof ${name}$names }`],
  ];
}
