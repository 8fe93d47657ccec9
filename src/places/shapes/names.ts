// Writes a type with names that another file can import.
import type { ts } from "ts-morph";
import { translationOf } from "../../program/frameworks/translation.js";
import { symbolOf } from "../../program/names.js";
import { findAll } from "../../program/syntax.js";
import { typeArgumentsOf } from "../../program/types/parts.js";
import type { Lens } from "../lens.js";
import { sourceOf } from "../sources.js";
import type { Reference, TypeText } from "./shape.js";

const DEEPEST = 4;

export interface Named {
  name: string;
  type: TypeText;
}

/** Absent unless it is declared at the top of a file, where a module-level schema can name it. */
export function referenceTo(lens: Lens, symbol: ts.Symbol | undefined): Reference | undefined {
  const { ts, checker } = lens;
  const [declaration] = symbol?.declarations ?? [];
  const statement = declaration && ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const name = declaration && ts.getNameOfDeclaration(declaration)?.getText();
  if (!statement || !name) return undefined;
  const tree = statement.getSourceFile();
  const isInGlobal =
    ts.isModuleBlock(statement.parent) && statement.parent.parent.flags & ts.NodeFlags.GlobalAugmentation;
  if (isInGlobal || (statement.parent === tree && !ts.isExternalModule(tree))) return { name, isExported: true };

  const translated = translationOf(tree);
  // A framework may put a component's script inside a function of its own.
  const isAtTop = translated
    ? !ts.findAncestor(
        statement.parent,
        (node) => ts.isFunctionLike(node) && !!translated.writtenAt(node.getStart(), node.end),
      )
    : statement.parent === tree;
  if (!isAtTop) return undefined;
  const module = translated ? undefined : checker.getSymbolAtLocation(tree);
  const exported = module && checker.tryGetMemberInModuleExports(name, module);
  const isExported =
    !!exported &&
    (exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported).declarations?.[0] ===
      declaration;
  const file = translated?.sources[0] ?? tree.fileName;
  if (!file.includes("/node_modules/")) return { name, file, isExported };
  const installed = sourceOf(lens, statement).package;
  return {
    name,
    file,
    isExported,
    package: installed.replace(/^@types\/(?:(.*)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : "")),
  };
}

/** `User` or `Page<User[]>`, for a type that the project or a package declares. */
export function namedTypeOf(lens: Lens, type: ts.Type, depth = 0): Named | undefined {
  const { ts, checker } = lens;
  const own = type.getSymbol();
  const symbol =
    type.aliasSymbol ??
    (own && own.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class | ts.SymbolFlags.Enum) ? own : undefined);
  const reference = referenceTo(lens, symbol);
  if (!reference || depth > DEEPEST || (depth === 0 && lens.authorOf(symbol!.declarations![0]!) === "standard-library"))
    return undefined;
  const given = (type.aliasSymbol ? (type.aliasTypeArguments ?? []) : typeArgumentsOf(checker, type)).map((each) =>
    argumentOf(lens, each, depth + 1),
  );
  if (!given.every((each) => each !== undefined)) return undefined;
  if (given.length === 0) return { name: reference.name, type: [reference] };
  return {
    name: `${reference.name}Of${given.map(({ name }) => name).join("And")}`,
    type: [reference, "<", ...joined(given, ", "), ">"],
  };
}

function argumentOf(lens: Lens, type: ts.Type, depth: number): Named | undefined {
  const { ts, checker } = lens;
  const element =
    checker.isArrayType(type) && type.getSymbol()?.name === "Array" && !type.aliasSymbol && type.getNumberIndexType();
  if (element) {
    const inner = argumentOf(lens, element, depth + 1);
    return (
      inner && {
        name: `${inner.name}List`,
        type: inner.type.includes(" | ") ? ["(", ...inner.type, ")[]"] : [...inner.type, "[]"],
      }
    );
  }
  const named = namedTypeOf(lens, type, depth);
  const { Object: Objects, Instantiable, EnumLike, Intersection, Boolean: Booleans } = ts.TypeFlags;
  if (named || depth > DEEPEST || type.flags & (Objects | Instantiable | EnumLike | Intersection)) return named;
  if (!type.isUnion() || type.flags & Booleans) {
    const text = checker.typeToString(type);
    return { name: text.replace(/\W/g, "").replace(/^./, (first) => first.toUpperCase()), type: [text] };
  }
  const members = type.types.map((each) => argumentOf(lens, each, depth + 1));
  return members.every((each) => each !== undefined)
    ? { name: members.map(({ name }) => name).join("Or"), type: joined(members, " | ") }
    : undefined;
}

function joined(parts: Named[], separator: string): TypeText {
  return parts.flatMap(({ type }, index) => (index > 0 ? [separator, ...type] : type));
}

/** Whether a written type means the same at the top of its file: it names no type parameter, and nothing that a function declares. */
export function holdsAtTop(lens: Lens, written: ts.Node): boolean {
  const { ts, checker } = lens;
  const isLocal = (declaration: ts.Node): boolean =>
    declaration.getSourceFile() === written.getSourceFile() &&
    !(written.pos <= declaration.pos && declaration.end <= written.end) &&
    !referenceTo(
      lens,
      checker.getSymbolAtLocation(ts.getNameOfDeclaration(declaration as ts.Declaration) ?? declaration),
    );
  const names = findAll(written, ts.isIdentifier).filter(
    ({ parent }) => ts.isTypeReferenceNode(parent) || ts.isTypeQueryNode(parent),
  );
  return (
    !/\bthis\b/.test(written.getText()) &&
    !names.some((name) => symbolOf(ts, checker, name)?.declarations?.some(isLocal))
  );
}
