import { ts } from "ts-morph";
import type { Analysis, NamedType, TypeReference } from "../../transforms/contract.js";
import { isNamedType, isTableEntry, isThisParameter, takesOnlyAny } from "../../transforms/syntax.js";
import { addTo, reachable } from "../collections.js";
import { contentsOf } from "./contents.js";
import type { Key } from "./model.js";
import type { Symbols } from "./symbols.js";

type Role = "read" | "written" | "constraint" | "matched";
type Standing = `${Role} ${Key}`;

interface Position {
  /** It stands in an odd number of parameters. */
  isInput: boolean;
  pattern?: "constraint" | "matched";
  isInMember: boolean;
}

/** Works out, from a unit's functions, variables and classes, which way the values of each of its types travel. */
export function findUsage(
  statements: ts.Statement[],
  symbols: Symbols,
  isExtendable: Analysis["isExtendable"],
): Pick<Analysis, "usageOf" | "standsForAll"> {
  const roots: Standing[] = [];
  const implications = new Map<Standing, Standing[]>();
  const givenUnknown: { standing: Standing | undefined; slot: string }[] = [];

  for (const statement of statements) {
    const owner = isNamedType(statement) && !isExtendable(statement) ? symbols.keyOf(statement) : undefined;
    for (const reference of contentsOf(statement).references) {
      const target = symbols.declarationsOf(reference).find(isNamedType);
      if (!target) continue;
      const key = symbols.keyOf(target);
      const { isInput, pattern, isInMember } = positionOf(
        reference,
        ts.isTypeAliasDeclaration(target) && takesOnlyAny(target.type),
        statement,
      );
      const [forward, backward] = isInput ? (["written", "read"] as const) : (["read", "written"] as const);

      if (pattern) roots.push(`${pattern} ${key}`, `written ${key}`);
      else if (owner === undefined) roots.push(`${forward} ${key}`);
      else {
        addTo(implications, `read ${owner}`, `${forward} ${key}`);
        addTo(implications, `written ${owner}`, `${backward} ${key}`);
        for (const role of isInMember ? [] : (["constraint", "matched"] as const))
          addTo(implications, `${role} ${owner}`, `${role} ${key}`);
      }

      const isAskedFor = pattern !== undefined || (owner === undefined && isInput);
      if (!isAskedFor && owner === undefined) continue;
      for (const index of unknownArguments(reference, target)) {
        givenUnknown.push({
          standing: isAskedFor ? undefined : `${isInput ? "read" : "written"} ${owner}`,
          slot: `${key} ${index}`,
        });
      }
    }
  }

  const follow = (starts: Iterable<Standing>): Set<Standing> =>
    reachable(starts, (standing) => implications.get(standing));
  // A type that no value's declaration leads to is there for users, who may do anything with it.
  const known = follow(roots);
  const unplaced = statements
    .filter(isNamedType)
    .map(symbols.keyOf)
    .filter((key) => !known.has(`read ${key}`) && !known.has(`written ${key}`));
  const standings = follow([...known, ...unplaced.flatMap((key): Standing[] => [`read ${key}`, `written ${key}`])]);
  const wildcards = new Set(
    givenUnknown.filter(({ standing }) => !standing || standings.has(standing)).map(({ slot }) => slot),
  );

  return {
    usageOf: (type) => {
      const has = (role: Role): boolean => standings.has(`${role} ${symbols.keyOf(type)}`);
      return {
        passed: known.has(`written ${symbols.keyOf(type)}`),
        written: has("written"),
        constraint: has("constraint"),
        matched: has("matched"),
      };
    },
    standsForAll: (parameter) => {
      const { parent } = parameter;
      return (
        isNamedType(parent) && wildcards.has(`${symbols.keyOf(parent)} ${parent.typeParameters?.indexOf(parameter)}`)
      );
    },
  };
}

function positionOf(reference: ts.Node, isFunction: boolean, statement: ts.Statement): Position {
  const position: Position = { isInput: false, isInMember: false };
  for (let child = reference; child !== statement; child = child.parent) {
    const { parent } = child;
    if (ts.isParameter(parent) && !isThisParameter(parent)) position.isInput = !position.isInput;
    else if (child === reference && isTableEntry(reference) && isFunction) position.pattern ??= "constraint";
    else if (ts.isTypeElement(parent) || ts.isClassElement(parent)) position.isInMember = true;
    else if (ts.isTypeParameterDeclaration(parent) && child === parent.constraint) position.pattern ??= "constraint";
    else if (ts.isConditionalTypeNode(parent) && child === parent.extendsType) position.pattern ??= "matched";
  }
  return position;
}

function unknownArguments(reference: TypeReference, target: NamedType): number[] {
  return (target.typeParameters ?? []).flatMap((parameter, index) => {
    const argument = reference.typeArguments?.[index] ?? parameter.default;
    return argument?.kind === ts.SyntaxKind.UnknownKeyword ? index : [];
  });
}
