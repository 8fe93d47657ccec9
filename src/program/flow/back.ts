// One step back along the way that a value took. Those who follow a value differ only in where they stop.
import type { ts } from "ts-morph";
import { keyOf, symbolOf, typeAt, usesOf, type Reader } from "../names.js";
import {
  annotationOf,
  bodyOf,
  branchesOf,
  calleeOf,
  childrenOf,
  isAccess,
  isAssignment,
  isInvocation,
  isName,
  isWrapper,
  mentions,
  returnedBy,
  type Invocation,
} from "../syntax.js";
import { operandsOf } from "../types/parts.js";
import { callsAround, passedTo } from "./context.js";

export interface Step {
  /** What gives the node its type: a name's declaration, a member, a call's signature, or the parameter that a callback fills. */
  reads: readonly ts.Declaration[];
  /** The nodes that it takes its value from, in groups of which the first is the likeliest. */
  inputs: (readonly (ts.Node | undefined)[])[];
  /** The type that the user wrote for it, which hides those of its inputs. */
  annotation?: ts.TypeNode;
  /** The `reply` of `reply.body`, of `const { body } = reply` and of `reply.json()`. */
  holder?: ts.Node;
  /** Set for a new value that is only made of its inputs, such as `[a, b]` or `a + b`. */
  isBuilt?: boolean;
}

export function stepBack(reader: Reader, node: ts.Node): Step {
  const { ts } = reader;
  if (ts.isIdentifier(node)) return fromName(reader, node);
  if (ts.isShorthandPropertyAssignment(node)) return fromName(reader, node.name);
  if (isAccess(ts, node)) return fromMember(reader, node.expression, keyOf(reader, node));
  if (ts.isBindingElement(node)) return fromMember(reader, node.parent.parent, keyOf(reader, node));
  if (isInvocation(ts, node)) return fromCall(reader, node);
  if (ts.isTypeNode(node)) return fromType(reader, node);

  const written = ts.isSatisfiesExpression(node) ? undefined : annotationOf(ts, node);
  const annotation = written && !ts.isConstTypeReference(written) ? written : undefined;
  if (ts.isParameter(node)) return { ...fromCaller(reader, node), annotation };
  const same = sameValuesAs(reader, node);
  return { reads: [], annotation, inputs: [same ?? childrenOf(node).filter((each) => !isName(each))], isBuilt: !same };
}

function sameValuesAs({ ts }: Reader, node: ts.Node): readonly (ts.Node | undefined)[] | undefined {
  if (ts.isFunctionLike(node)) return returnedBy(ts, bodyOf(ts, node), true);
  if (ts.isVariableDeclaration(node) && ts.isForOfStatement(node.parent.parent)) return [node.parent.parent.expression];
  if (ts.hasOnlyExpressionInitializer(node)) return [node.initializer];
  if (isWrapper(ts, node) || ts.isAwaitExpression(node) || ts.isSpreadElement(node) || ts.isAssertionExpression(node))
    return [node.expression];
  return ts.isExpression(node) ? branchesOf(ts, node) : undefined;
}

function fromName(reader: Reader, name: ts.Identifier): Step {
  const reads = symbolOf(reader.ts, reader.checker, name)?.declarations ?? [];
  return { reads, inputs: [reads, reads.flatMap((declaration) => storedIn(reader, declaration))] };
}

/** What is put later into `let value;`, `let value: unknown` or `const list = []`. */
function storedIn({ ts, checker }: Reader, variable: ts.Declaration): ts.Node[] {
  if (!ts.isVariableDeclaration(variable) || variable.getSourceFile().isDeclarationFile) return [];
  if (variable.type && !/\b(any|unknown)\b/.test(variable.type.getText())) return [];
  return usesOf(ts, checker, variable).flatMap((use): readonly ts.Node[] => {
    const { parent } = use;
    if (isAssignment(ts, parent)) return parent.left === use ? [parent.right] : [];
    const isAdded = ts.isPropertyAccessExpression(parent) && ["push", "unshift"].includes(parent.name.text);
    return isAdded && ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
  });
}

function fromMember(reader: Reader, holder: ts.Node, key: string | undefined): Step {
  const { checker } = reader;
  const type = checker.getApparentType(checker.getNonNullableType(typeAt(reader.ts, checker, holder)));
  const reads = operandsOf(type).flatMap((operand): readonly ts.Declaration[] => {
    const property = key === undefined ? undefined : operand.getProperty(key);
    if (property) return property.declarations ?? [];
    return checker.getIndexInfosOfType(operand).flatMap(({ declaration }) => declaration ?? []);
  });
  return { reads, holder, inputs: [reads, [holder]] };
}

function fromCall(reader: Reader, call: Invocation): Step {
  const { ts, checker } = reader;
  const signature = checker.getResolvedSignature(call);
  const callee = calleeOf(ts, call);
  const holder = isAccess(ts, callee) ? callee.expression : undefined;
  const given = ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []);
  const { declaration, parameters = [] } = signature ?? {};
  if (!declaration) return { reads: [], holder, inputs: [[callee], [...given, holder]] };

  // In `query<Row, Values>(text, values: Values): Row[]`, the values have no say in the result.
  const deciding = typeParametersInResult(reader, declaration);
  const decides = (_: ts.Node, position: number): boolean => {
    const { type } = ((parameters[position] ?? parameters.at(-1))?.valueDeclaration ?? {}) as ts.ParameterDeclaration;
    return deciding.some((each) => mentions(ts, type, each));
  };
  const inferredFrom = call.typeArguments ?? given.filter(decides);
  return { reads: [declaration], holder, inputs: [[declaration], [...inferredFrom, holder]] };
}

/** Also those that it has through another's default or bound, as `T` in `get<T, R = Response<T>>(): Promise<R>`. */
export function typeParametersInResult(
  { ts }: Reader,
  declaration: ts.SignatureDeclaration | ts.JSDocSignature,
): ts.TypeParameterDeclaration[] {
  if (ts.isJSDocSignature(declaration)) return [];
  const all = [...((ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration).typeParameters ?? [])];
  const named = all.filter((each) => !declaration.type || mentions(ts, declaration.type, each));
  const isTied = (one: ts.TypeParameterDeclaration, other: ts.TypeParameterDeclaration): boolean =>
    one === other || mentions(ts, other.default, one) || mentions(ts, one.constraint, other);
  return all.filter((each) => named.some((other) => isTied(each, other)));
}

/** An annotation such as `ElementRef` or `ReturnType<typeof load>` takes its meaning from its parts and its names. */
function fromType({ ts, checker }: Reader, type: ts.TypeNode): Step {
  const name = ts.isTypeReferenceNode(type) ? type.typeName : ts.isTypeQueryNode(type) ? type.exprName : undefined;
  const declarations = (name && symbolOf(ts, checker, name)?.declarations) ?? [];
  const parts = childrenOf(type).map((child) => (ts.isTypeNode(child) ? child : (child as ts.HasType).type));
  const named = declarations.map((each) => (ts.isTypeAliasDeclaration(each) ? each.type : each));
  return { reads: [], inputs: [parts, named], isBuilt: true };
}

/** In `source.pipe(map(f), map(g))` the parameter of `g` is given what `map(f)` gives, and that of `f` what `source` does. */
function fromCaller(reader: Reader, parameter: ts.ParameterDeclaration): Step {
  const { ts, checker } = reader;
  const owner = parameter.parent;
  const inputs: Step["inputs"] = [[parameter.initializer]];
  for (const call of callsAround(reader, owner)) {
    const receiver = isAccess(ts, call.expression) ? call.expression.expression : undefined;
    const earlier = (call.arguments ?? []).filter(({ end }) => end <= owner.pos).reverse();
    inputs.push(...earlier.map((each) => [each]), [...(call.typeArguments ?? []), receiver]);
    if (receiver && !((symbolOf(ts, checker, receiver)?.flags ?? 0) & ts.SymbolFlags.Module)) break;
  }
  return { reads: passedTo(reader, parameter).map(({ declaration }) => declaration), inputs };
}
