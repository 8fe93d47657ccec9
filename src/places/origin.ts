// Where a place stops following a value back: at the installed declaration that gave it no type.
import type { ts } from "ts-morph";
import { stepBack, type Step } from "../program/flow/back.js";
import { callsAround, passedTo, type Passed } from "../program/flow/context.js";
import { isMarked } from "../program/marks.js";
import { declarationOf, symbolOf } from "../program/names.js";
import {
  annotationOf,
  calleeOf,
  findAll,
  isFunctionLiteral,
  isInvocation,
  mentions,
  type Invocation,
} from "../program/syntax.js";
import { isAny, isTop, membersOf } from "../program/types/parts.js";
import { isInstalled, isOfLanguage, type Lens } from "./lens.js";
import { readsFromNothing, readsOf } from "./type-arguments.js";
import { isEventual, isStream, isUntyped } from "./types.js";

/** Where an untyped value entered the project. */
export interface Origin {
  /** The project's code that takes the value in. */
  place: ts.Node;
  /** The installed declarations that it came through, outermost first. Empty if it starts at a mark. */
  declarations: ts.Declaration[];
  /** The mark on its way that is nearest to `place`. */
  mark?: ts.Node;
  /** The last declaration on its way that the project typed as `any` itself, such as a wrapper's `query(): Promise<any>`. */
  wrapper?: ts.Node;
}

const MOST_STEPS = 100;
const MOST_HOPS = 8;

/**
 * Absent for a value that the project makes itself.
 * @param ignoresAnnotation For a parameter: what it is given, whatever it says that it takes.
 */
export function originOf(lens: Lens, start: ts.Node, ignoresAnnotation = false): Origin | undefined {
  const { ts, checker } = lens;
  const seen = new Set<ts.Node>();
  /** Inside `load<T>(url)`, a `T` says as little as `unknown` does. */
  const isLoose = (type: ts.Type): boolean => isUntyped(checker, type, (each) => isTop(each) || each.isTypeParameter());
  const isWrittenLoose = (type: ts.Node | undefined, saysNothing = isLoose): boolean =>
    !type || saysNothing(checker.getTypeFromTypeNode(type as ts.TypeNode));
  const isPlainlyUntyped = (type: ts.Type): boolean => isUntyped(checker, type);

  /** An origin that names a source is better than one that only ends at the project's own `any`. */
  const firstOf = (nodes: readonly (ts.Node | undefined)[]): Origin | undefined => {
    let own: Origin | undefined;
    for (const node of nodes) {
      const origin = node && !isInstalled(lens, node) && !ts.isTypeNode(node) ? follow(node) : undefined;
      if (origin?.declarations.length || origin?.mark) return origin;
      own ??= origin;
    }
    return own;
  };
  const through = (above: Origin | undefined, declaration: ts.Declaration, otherwise?: Origin): Origin | undefined => {
    if (above?.declarations.length || above?.mark)
      return { ...above, declarations: [...above.declarations, declaration] };
    return otherwise ?? above;
  };

  const follow = (node: ts.Node): Origin | undefined => {
    if (seen.size > MOST_STEPS || seen.has(node)) return undefined;
    seen.add(node);
    const step = stepBack(lens, node);
    const own = { place: node, declarations: [] };
    const annotation = ignoresAnnotation && node === start ? undefined : step.annotation;
    if (isMarked(ts, node) || namesMark(lens, annotation)) return { ...own, mark: node, ...decide(node, step) };
    if (!annotation) return decide(node, step);
    if (!isWrittenLoose(annotation)) return undefined;
    const origin = decide(node, step);
    const saysAny = !ts.isExpression(node) || isFunctionLiteral(ts, node);
    return saysAny && /\bany\b/.test(annotation.getText()) ? { ...own, ...origin, wrapper: node } : origin;
  };

  const decide = (node: ts.Node, step: Step): Origin | undefined => {
    const [declaration] = step.reads;
    const inputs = (): Origin | undefined => firstOf(step.inputs.flat());
    if (step.isBuilt) return undefined;
    if (ts.isParameter(node)) return ofParameter(node, inputs);
    if (isInvocation(ts, node)) return ofCall(node, step);
    if (!isInstalled(lens, declaration)) return inputs() ?? ofComputedMember(node, step);
    if (isOfLanguage(lens, declaration)) return inputs() ?? ofRejection(node, declaration);
    const isOpen =
      isPlainlyUntyped(checker.getTypeAtLocation(node)) && !choosesAny(lens, step.holder) && !isEmptyBox(lens, step);
    return through(inputs(), declaration, isOpen ? { place: node, declarations: [declaration] } : undefined);
  };

  /** A package may compute a record's type from a description, and give `any` to a member that is not described. */
  const ofComputedMember = (place: ts.Node, { reads, holder }: Step): Origin | undefined => {
    if (!holder || !isAny(checker.getTypeAtLocation(place)) || reads.some((each) => annotationOf(ts, each)))
      return undefined;
    const call = callBehind(lens, holder);
    const isQuery = call && isEventual(checker.getTypeAtLocation(call)) && !choosesAny(lens, call);
    const source = call && checker.getResolvedSignature(call)?.declaration;
    return isQuery && isInstalled(lens, source) && !isOfLanguage(lens, source)
      ? { place, declarations: [source] }
      : undefined;
  };

  const ofRejection = (place: ts.Node, declaration: ts.Declaration): Origin | undefined =>
    isRejection(lens, declaration) ? { place, declarations: [declaration] } : undefined;

  const ofCall = (call: Invocation, { reads, holder, inputs }: Step): Origin | undefined => {
    // `response[format]()` may call any of several methods, of which only `json` gives no type.
    const callee = calleeOf(ts, call);
    const choices = ts.isElementAccessExpression(callee) ? membersOf(checker.getTypeAtLocation(callee)) : [];
    const signatures = choices.length > 1 ? choices.flatMap((each) => each.getCallSignatures()) : [];
    const untyped = signatures.find((each) => isPlainlyUntyped(each.getReturnType()))?.declaration;
    const declaration = (untyped ?? reads[0]) as ts.SignatureDeclaration | undefined;
    const given = ts.isCallExpression(call) ? call.arguments : [];
    const result = checker.getResolvedSignature(call)?.getReturnType();
    if (ts.isNewExpression(call)) return undefined;
    if (!declaration) return firstOf([callee]);
    if (lens.authorOf(declaration) === "project")
      return declaration.type && !isLoose(result!) && !isMarked(ts, declaration) ? undefined : firstOf(inputs.flat());

    const entered = { place: call, declarations: [declaration] };
    const passedOn = (): Origin | undefined =>
      firstOf([...given.filter((each) => isFunctionLiteral(ts, each)), holder, ...given]);
    if (isOfLanguage(lens, declaration)) {
      if (!isJsonParse(lens, call)) return passedOn();
      return isJsonCopy(lens, call) ? undefined : entered;
    }
    const claimed = readsOf(lens, call);
    // An operator on a stream only hands on what the stream has.
    const isOperator = holder && !call.typeArguments && isStream(checker.getTypeAtLocation(holder));
    if (claimed.length > 0)
      return claimed.some(({ type }) => isLoose(type)) ? (isOperator && passedOn()) || entered : undefined;
    if (declaration.typeParameters?.some((each) => mentions(ts, declaration.type, each))) {
      // A query whose type nothing has said still brings something from outside.
      const isQuery = holder && !call.typeArguments && isEventual(result!) && !choosesAny(lens, holder);
      return passedOn() ?? (isQuery && isAny(checker.getAwaitedType(result!) ?? result!) ? entered : undefined);
    }
    if (isWrittenLoose(declaration.type, isPlainlyUntyped)) return entered;
    // The result is untyped, if at all, through a type argument of the receiver, or of a callable value such as a signal.
    if (stepBack(lens, callee).reads.some((each) => !isInstalled(lens, each))) return firstOf([callee]);
    const isOpen = isPlainlyUntyped(result!) && !choosesAny(lens, holder) && !isEmptyBox(lens, { reads, holder });
    return through(firstOf([holder]), declaration, isOpen ? entered : undefined);
  };

  const ofParameter = (parameter: ts.ParameterDeclaration, inputs: () => Origin | undefined): Origin | undefined => {
    const passed = givenTo(lens, parameter);
    if (!passed || !isLoose(passed.type)) return undefined;
    const { declaration } = passed;
    const isArgument = callsAround(lens, parameter.parent).some(ts.isCallExpression);
    // `rows.map((row) => …)` and `reply.then((body) => …)` get what the receiver holds.
    if (isOfLanguage(lens, declaration))
      return isArgument ? (ofRejection(parameter, declaration) ?? inputs()) : undefined;
    const entered = isPlainlyUntyped(passed.type) ? { place: parameter, declarations: [declaration] } : undefined;
    if (!isArgument || isWrittenLoose(declaration.type, isPlainlyUntyped)) return entered;
    return inputs() ?? (isDefaulted(lens, declaration) ? entered : undefined);
  };

  return follow(start);
}

/** The call that gave a value, or the object that it is a member of. */
export function callBehind(lens: Lens, value: ts.Node): Invocation | undefined {
  let node: ts.Node | undefined = value;
  for (let hops = 0; node && hops < MOST_HOPS && !isInvocation(lens.ts, node); hops++) {
    const { holder, inputs, annotation, isBuilt }: Step = stepBack(lens, node);
    node = annotation || isBuilt ? undefined : (holder ?? inputs[0]?.[0]);
  }
  return node && isInvocation(lens.ts, node) ? node : undefined;
}

/** What a package passes to a parameter. */
export function givenTo(lens: Lens, parameter: ts.ParameterDeclaration, mention?: ts.Node): Passed | undefined {
  const [passed] = passedTo(lens, parameter, mention);
  if (!passed || !isInstalled(lens, passed.declaration)) return undefined;
  // A pipe's `transform(value: any)` leaves it to the class to say what it takes. A filter's `catch(error: T)` does not.
  const implementsIt = !mention && lens.ts.isClassLike(parameter.parent.parent);
  return implementsIt && !isDefaulted(lens, passed.declaration) ? undefined : passed;
}

/** Whether a parameter's type is a type parameter that is `any` unless something else is written. */
export function isDefaulted({ ts }: Lens, parameter: ts.ParameterDeclaration): boolean {
  const hasIt = (node: ts.Node): boolean =>
    (node as ts.InterfaceDeclaration).typeParameters?.some(
      (each) => each.name.text === parameter.type?.getText() && each.default?.kind === ts.SyntaxKind.AnyKeyword,
    ) ?? false;
  return ts.findAncestor(parameter, hasIt) !== undefined;
}

/** Whether the project gave a holder its `any` itself. `useRef<any>().current` is only what was put there. */
function choosesAny(lens: Lens, holder: ts.Node | undefined): boolean {
  const { ts, checker } = lens;
  const isNamed = holder && ts.isExpression(holder) && !ts.isCallExpression(holder);
  const declaration = isNamed ? declarationOf(ts, checker, holder) : holder;
  const { type, initializer = holder } = (declaration ?? {}) as Partial<ts.VariableDeclaration>;
  const { typeArguments = [] } = (type ?? initializer ?? {}) as Partial<ts.TypeReferenceNode>;
  return !isInstalled(lens, declaration) && typeArguments.some((each) => /\b(any|unknown)\b/.test(each.getText()));
}

/** The `value` of a `ref()`, whose type is its holder's type argument. It too is only what was put there. */
function isEmptyBox(lens: Lens, { holder, reads: [member] }: Pick<Step, "holder" | "reads">): boolean {
  const { type } = (member ?? {}) as Partial<ts.PropertySignature>;
  const call = holder && type && lens.checker.getTypeFromTypeNode(type).isTypeParameter() && callBehind(lens, holder);
  return (
    !!call &&
    readsFromNothing(lens, call) &&
    lens.checker.getTypeAtLocation(call) === lens.checker.getTypeAtLocation(holder)
  );
}

/** `Reply`, after `type Reply = Response<Unchecked>`. */
function namesMark({ ts, checker }: Lens, type: ts.TypeNode | undefined): boolean {
  const isMarkedAlias = (declaration: ts.Declaration): boolean =>
    ts.isTypeAliasDeclaration(declaration) &&
    !declaration.getSourceFile().isDeclarationFile &&
    isMarked(ts, declaration);
  const names = type ? findAll(type, ts.isTypeReferenceNode) : [];
  return names.some(({ typeName }) => symbolOf(ts, checker, typeName)?.declarations?.some(isMarkedAlias));
}

/** The `reason` of a promise that failed. */
export function isRejection(lens: Lens, declaration: ts.Declaration): boolean {
  return isOfLanguage(lens, declaration) && lens.ts.getNameOfDeclaration(declaration)?.getText() === "reason";
}

export function isJsonParse({ ts }: Lens, node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && calleeOf(ts, node).getText() === "JSON.parse";
}

/** `JSON.parse(JSON.stringify(value))` */
export function isJsonCopy(lens: Lens, node: ts.Node): boolean {
  return isJsonParse(lens, node) && !!node.arguments[0]?.getText().startsWith("JSON.stringify(");
}
