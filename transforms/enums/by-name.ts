import type { ts } from "ts-morph";
import type { Patch } from "../contract.js";
import { isIdentifier, isSourceFile, SyntaxKind } from "../nodes.js";
import { hasModifier } from "../syntax.js";

/**
 * enum Status { Active, Paused }  ->
 *   const Status: Status.$Object; type Status = 0 | 1; enum Status$names {}
 *   namespace Status { type Active = 0; type Paused = 1;
 *     type $Object = { readonly Active: 0, readonly Paused: 1 } & typeof Status$names }
 *
 * The empty enum lends its reverse lookup, the one number index that `keyof` leaves out. `$Object` gives the whole a
 * name that users' emitted declarations can reach wherever they can reach the enum.
 */
export function closeByName(node: ts.EnumDeclaration, values: number[]): Patch[] {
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
