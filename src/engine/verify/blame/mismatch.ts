import { ts } from "ts-morph";
import { parameterTypeAt } from "../../program/compiler-internals.js";
import { isReference } from "../../program/declarations.js";
import type { Draft } from "../round/draft.js";
import {
  all,
  explainedAmong,
  type Explanation,
  fewest,
  flip,
  UNKNOWN_SOURCE,
  UNKNOWN_TARGET,
  withoutPlaceholders,
} from "./explanations.js";
import { Strictness } from "./strictness.js";
import { argumentPairsOf, declaredTypeOf, inherits, isOverride, partsOf } from "./types.js";
import { unknownsIn } from "./unknowns.js";

/**
 * Tracing a new error takes under 200 steps. An error that the originals have too leads to no edit, and its search must
 * be cut short.
 */
const MAX_STEPS = 1000;

type MemberFilter = (offered: ts.Symbol, wanted: ts.Symbol) => boolean;

/**
 * Follows a failed comparison through members, parameters and type arguments to every edit at which it fails. The
 * compiler's own message stops at the first, which would cost a round of checking for each.
 */
export class MismatchTracer {
  private readonly checker: ts.TypeChecker;
  private readonly strictness: Strictness;
  private readonly known = new Map<ts.Type, Map<ts.Type, Explanation>>();
  private readonly open: [ts.Symbol, ts.Symbol][] = [];
  private readonly signatures: (ts.Node | undefined)[] = [];
  private readonly singleTargets: (ts.Node | undefined)[] = [];
  private steps = 0;

  constructor(private readonly draft: Draft) {
    this.checker = draft.program.getTypeChecker();
    this.strictness = new Strictness(draft);
  }

  /**
   * The edits that keep a type from fitting its base. A failing member that no edit explains failed before too, and is
   * ignored.
   */
  explainMembers(source: ts.Type, target: ts.Type, onlyMember?: ts.Node): string[] {
    this.steps = 0;
    this.known.set(source, (this.known.get(source) ?? new Map<ts.Type, Explanation>()).set(target, []));
    const isDue = (offered: ts.Symbol, wanted: ts.Symbol): boolean =>
      onlyMember
        ? (offered.declarations?.some((declaration) => declaration === onlyMember) ?? false)
        : isOverride(offered, wanted);
    return withoutPlaceholders(explainedAmong(this.members(source, target, isDue)));
  }

  /** For a class's constructor and that of its base, whose signatures the compiler does not compare. */
  explainStatics(source: ts.Type, target: ts.Type): string[] {
    this.steps = 0;
    return withoutPlaceholders(explainedAmong(this.properties(source, target, isOverride)));
  }

  /** For two types that are written at the given nodes. */
  explainWritten(source: ts.Type, target: ts.Type, sourceNode: ts.Node, targetNode?: ts.Node): string[] {
    this.steps = 0;
    // The two were assignable before the edits, so a property that no edit explains is not the cause.
    const found = this.explain(source, target) ?? explainedAmong(this.properties(source, target));
    return withoutPlaceholders(this.locate(found, [sourceNode], targetNode ? [targetNode] : []) ?? []);
  }

  private explain(source: ts.Type, target: ts.Type): Explanation {
    // `get(): unknown` does not implement `get<T>(): T`, although `get(): any` did.
    if (source.flags & ts.TypeFlags.Unknown && this.isChosenByCaller(target)) return [UNKNOWN_SOURCE];
    // In `food: Food & Guard`, only `Food` is compared. As a source, the guard alone is assignable to nothing.
    if (source === target || this.isErased(target) || (this.isErased(source) && !this.strictness.isGuard(source)))
      return [];
    const byTarget = this.known.get(source) ?? new Map<ts.Type, Explanation>();
    this.known.set(source, byTarget);
    if (byTarget.has(target)) return byTarget.get(target);
    if (this.steps++ > MAX_STEPS || this.checker.isTypeAssignableTo(source, target)) return [];

    // Recursive types: `List<A>` against `List<B>` leads to more of the same, which the outer comparison explains.
    const pair: [ts.Symbol, ts.Symbol] = [source.aliasSymbol ?? source.symbol, target.aliasSymbol ?? target.symbol];
    const isRecursive = pair[0] && this.open.filter(([from, to]) => from === pair[0] && to === pair[1]).length > 1;
    if (isRecursive && target.flags & ts.TypeFlags.Object) return [];
    byTarget.set(target, []);
    this.open.push(pair);
    const explanation = this.byShape(source, target);
    this.open.pop();
    byTarget.set(target, explanation);
    return explanation;
  }

  private byShape(source: ts.Type, target: ts.Type): Explanation {
    if (source.flags & ts.TypeFlags.Unknown) return [UNKNOWN_SOURCE];
    if (source.isUnion()) return all(source.types.map((part) => this.explain(part, target)));
    // `Dog[] & Guard` is compared as the array that it is, by its element.
    const guarded = source.isIntersection() ? source.types.filter((part) => !this.strictness.isGuard(part)) : [];
    if (guarded.length === 1)
      return this.strictness.spoiledByGuard(source, guarded[0]!, target) ?? this.explain(guarded[0]!, target);
    const constraint = source.isIntersection() && this.checker.getBaseConstraintOfType(source);
    if (constraint && constraint.isUnion()) return this.explain(constraint, target);
    if (target.isIntersection()) return all(target.types.map((part) => this.explain(source, part)));
    if (target.isUnion()) {
      const alike = target.types.filter(({ symbol }) => symbol && symbol === source.symbol);
      return fewest((alike.length > 0 ? alike : target.types).map((part) => this.explain(source, part)));
    }
    if (source.flags & ts.TypeFlags.Instantiable) {
      const constraint = this.checker.getBaseConstraintOfType(source);
      return constraint && constraint !== source && !(constraint.flags & ts.TypeFlags.Unknown)
        ? this.explain(constraint, target)
        : undefined;
    }
    if (!(target.flags & ts.TypeFlags.Object)) {
      return source.isIntersection() ? fewest(source.types.map((part) => this.explain(part, target))) : undefined;
    }
    if (!(source.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return undefined;
    const byArguments = this.byArguments(source, target);
    if (byArguments) return byArguments;
    // `Dog` was assignable to its declared base before the edits, so a member that no edit explains is not the cause.
    if (!inherits(source, target, this.checker)) {
      const found = all(this.members(source, target));
      // `Box<any>` is no `Box<never>`, though each member fits.
      const pairs = found?.length === 0 ? argumentPairsOf(source, target, this.checker) : undefined;
      return pairs?.some(({ from, to }) => !this.explain(from, to)) ? undefined : found;
    }
    const isGeneric = isReference(target) && target.target.typeParameters !== undefined;
    return explainedAmong(this.members(source, target, isGeneric ? undefined : isOverride));
  }

  /** Two instances of one generic type. Nothing comes back if the arguments fail for a reason that lies in its members. */
  private byArguments(source: ts.Type, target: ts.Type): Explanation {
    const pairs = argumentPairsOf(source, target, this.checker);
    if (!pairs) return undefined;
    const fits = (from: ts.Type, to: ts.Type): boolean => this.explain(from, to)?.length === 0;
    const annotations = pairs
      .flatMap(({ parameter, from, to }) => (fits(to, from) ? [] : (parameter.symbol?.declarations ?? [])))
      .flatMap((node) => this.draft.editsWithin(node))
      .filter(({ effect }) => effect === "variance");
    if (annotations.length > 0) return annotations.map(({ id }) => id);
    const found = all(pairs.map(({ from, to }) => this.explain(from, to)));
    const isList = this.checker.isArrayType(target) || this.checker.isTupleType(target);
    // `Stream<T>` against the `Stream<T>` of another signature. Its members would each seem to differ too.
    const isSame = found !== undefined && pairs.every(({ from, to }) => fits(to, from));
    return isList || isSame || found?.length ? found : undefined;
  }

  /** A generator, so that the caller can stop at the first member that no edit explains. The rest can lead very far. */
  private *members(source: ts.Type, target: ts.Type, isDue?: MemberFilter): Generator<Explanation> {
    yield* this.properties(source, target, isDue);
    const { checker } = this;
    for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
      const offered = checker.getSignaturesOfType(source, kind);
      const asked = checker.getSignaturesOfType(target, kind);
      const isSingle = offered.length === 1 && asked.length === 1;
      for (const [index, wanted] of asked.entries()) {
        const sameOverload =
          offered[index]?.declaration === wanted.declaration ? offered.slice(index, index + 1) : offered;
        yield fewest(sameOverload.map((candidate) => this.signature(candidate, wanted, isSingle)));
      }
    }
    for (const wanted of checker.getIndexInfosOfType(target)) {
      const offered = checker.getIndexInfosOfType(source).find(({ keyType }) => keyType === wanted.keyType);
      if (offered) yield this.locate(this.explain(offered.type, wanted.type), [offered.declaration ?? []].flat(), []);
      // Only `any` lets an interface stand in for an index signature.
      else if (wanted.type.flags & ts.TypeFlags.Unknown)
        yield this.locate([UNKNOWN_TARGET], [], [wanted.declaration ?? []].flat());
      else if (!(wanted.type.flags & ts.TypeFlags.Any) && declaredTypeOf(source).isClassOrInterface()) yield undefined;
      // A type literal fits an index signature if each of its properties does.
      else if (wanted.keyType.flags & ts.TypeFlags.String) {
        for (const property of checker.getPropertiesOfType(source)) {
          const found = this.explain(checker.getTypeOfSymbol(property), wanted.type);
          yield this.locate(found, property.declarations ?? [], [wanted.declaration ?? []].flat());
        }
      }
    }
  }

  private *properties(source: ts.Type, target: ts.Type, isDue?: MemberFilter): Generator<Explanation> {
    const { checker } = this;
    const byName = new Map(checker.getPropertiesOfType(source).map((property) => [property.escapedName, property]));
    const asked = checker.getPropertiesOfType(target);
    if (asked.some(({ escapedName, flags }) => !byName.has(escapedName) && !(flags & ts.SymbolFlags.Optional)))
      yield undefined;
    for (const wanted of asked) {
      const offered = byName.get(wanted.escapedName);
      if (!offered || offered === wanted || isDue?.(offered, wanted) === false) continue;
      const found = this.explain(checker.getTypeOfSymbol(offered), checker.getTypeOfSymbol(wanted));
      yield this.locate(found, offered.declarations ?? [], wanted.declarations ?? []);
    }
  }

  /** @param isSingle Neither has overloads, whose type parameters the compiler would erase. */
  private signature(source: ts.Signature, target: ts.Signature, isSingle: boolean): Explanation {
    this.singleTargets.push(isSingle ? target.declaration : undefined);
    this.signatures.push(source.declaration, target.declaration);
    const explanation = this.parametersAndResult(source, target);
    this.signatures.length -= 2;
    this.singleTargets.pop();
    return explanation;
  }

  private parametersAndResult(source: ts.Signature, target: ts.Signature): Explanation {
    const { checker } = this;
    const takesRest = target.parameters.some(
      ({ valueDeclaration }) => (valueDeclaration as ts.ParameterDeclaration | undefined)?.dotDotDotToken,
    );
    const required = source.parameters.filter(
      ({ valueDeclaration: node }) => node && ts.isParameter(node) && !node.dotDotDotToken && !node.questionToken,
    );
    if (!takesRest && required.length > target.parameters.length) return undefined;

    const strictness = this.strictness.of(target);
    const count = takesRest ? Math.max(source.parameters.length, target.parameters.length) : target.parameters.length;
    const compare = (offered: ts.Type, wanted: ts.Type, declared: (of: ts.Signature) => ts.Node[]): Explanation => {
      if (strictness?.length && this.isInferredInstance(offered, wanted)) return strictness;
      const strictly = this.locate(flip(this.explain(wanted, offered)), declared(source), declared(target));
      if (strictly && withoutPlaceholders(strictly).length === strictly.length) return strictly;
      if (!strictness) return strictly;
      const loosely = this.locate(this.explain(offered, wanted), declared(source), declared(target));
      return loosely ? [...strictness, ...loosely] : strictly;
    };
    const parameters = Array.from({ length: count }, (_, index) =>
      compare(
        parameterTypeAt(checker, source, index),
        parameterTypeAt(checker, target, index),
        ({ parameters: all }) => (all[index] ?? all.at(-1))?.declarations ?? [],
      ),
    );
    const [offeredThis, wantedThis] = [source, target].map(
      ({ thisParameter: own }) => own && checker.getTypeOfSymbol(own),
    );
    if (offeredThis && wantedThis && !(offeredThis.flags & ts.TypeFlags.Void))
      parameters.push(compare(offeredThis, wantedThis, ({ thisParameter }) => thisParameter?.declarations ?? []));

    const returned = ({ declaration }: ts.Signature): ts.Node[] => [declaration?.type ?? []].flat();
    const wanted = target.getReturnType();
    const result = wanted.flags & ts.TypeFlags.Void ? [] : this.explain(source.getReturnType(), wanted);
    return all([...parameters, this.locate(result, returned(source), returned(target))]);
  }

  /**
   * `add<T>(schema: Schema<T>)` for `add(schema: Schema)`. The compiler infers `T` before it compares the two, so
   * comparing them as they are would tell nothing, and can take seconds.
   */
  private isInferredInstance(offered: ts.Type, wanted: ts.Type): boolean {
    const referencesIn = (type: ts.Type): ts.TypeReference[] => partsOf(type).filter(isReference);
    return referencesIn(offered).some(
      (part) =>
        referencesIn(wanted).some(({ target }) => target === part.target) &&
        part.target.typeParameters?.some((_, index) => this.isErased(this.checker.getTypeArguments(part)[index]!)),
    );
  }

  /** Replaces the placeholder for an `unknown` with the edits that wrote one in these declarations, if there are any. */
  private locate(found: Explanation, sources: readonly ts.Node[], targets: readonly ts.Node[]): Explanation {
    return found?.flatMap((id) => {
      if (id !== UNKNOWN_SOURCE && id !== UNKNOWN_TARGET) return id;
      const ids = (id === UNKNOWN_SOURCE ? sources : targets).flatMap((node) => unknownsIn(node, this.draft));
      return ids.length > 0 ? ids : id;
    });
  }

  /** A type parameter of the signature that must be met, which can stand for any type. */
  private isChosenByCaller({ flags, symbol }: ts.Type): boolean {
    const [declaration] = flags & ts.TypeFlags.TypeParameter ? (symbol?.declarations ?? []) : [];
    return declaration !== undefined && this.singleTargets.includes(declaration.parent);
  }

  /** A signature's own type parameters, a guard's included, are inferred or erased when signatures are compared. */
  private isErased(type: ts.Type): boolean {
    if (type.flags & ts.TypeFlags.Conditional) {
      const { checkType, extendsType } = type as ts.ConditionalType;
      return this.isErased(checkType) || this.isErased(extendsType);
    }
    if (type.isIndexType()) return this.isErased(type.type);
    if (type.flags & ts.TypeFlags.IndexedAccess) {
      const { objectType, indexType } = type as ts.IndexedAccessType;
      return this.isErased(objectType) || this.isErased(indexType);
    }
    const [declaration] = type.flags & ts.TypeFlags.TypeParameter ? (type.symbol?.declarations ?? []) : [];
    if (!declaration) return false;
    // `this` is the subtype on both sides when a type is compared with its base.
    return !ts.isTypeParameterDeclaration(declaration) || this.signatures.includes(declaration.parent);
  }
}
