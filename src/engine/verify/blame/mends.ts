import { ts } from "ts-morph";
import type { ObjectType, Patch, TypeReference } from "../../../../transforms/contract.js";
import {
  leafStatements,
  isObjectType,
  dottedName,
  forEachDescendant,
  isNamedType,
  isTypeReference,
} from "../../../../transforms/syntax.js";
import { lazy } from "../../../base/collections.js";
import type { ProposedEdit } from "../../model/stage-results.js";
import { declarationsAt } from "../../program/declarations.js";
import type { Failure } from "../round/diagnose.js";
import type { Draft } from "../round/draft.js";
import { basesOf } from "./blame.js";

/**
 * Where a statement breaks because another package's `MessageEvent<T = any>` now defaults to `unknown`, writes `any`
 * into the statement, so that the default can stay closed for everyone else:
 *
 *     last: MessageEvent                            ->  last: MessageEvent<any>
 *     onmessage: (event: MessageEvent<Data>) => void  ->  onmessage: (event: MessageEvent<any>) => void
 *
 * @param isOwn Whether a file belongs to the statement's own package, whose defaults are simply withdrawn.
 */
export function mendsFor(failure: Failure, draft: Draft, isOwn: (path: string) => boolean): ProposedEdit[] {
  const { statement, place, culprits } = failure;
  const file = draft.program.getSourceFile(place.path);
  const [key] = statement.keys;
  // The id of an edit to a type parameter's default ends in the parameter's position, as in `MessageEvent<0>`.
  if (!file || key === undefined || !culprits.some((id) => /<\d+> \d+$/.test(id))) return [];

  const checker = draft.program.getTypeChecker();
  const closedDefaultOf = (parameter: ts.TypeParameterDeclaration): ProposedEdit | undefined =>
    parameter.default?.kind === ts.SyntaxKind.UnknownKeyword && !isOwn(parameter.getSourceFile().fileName)
      ? draft.editsWithin(parameter.default)[0]
      : undefined;
  const isBlamed = (parameter: ts.TypeParameterDeclaration): boolean =>
    culprits.includes(closedDefaultOf(parameter)?.id ?? "");
  const originalRangeOf = (node: ts.Node): [number, number] => [
    draft.originalOffset(file, node.getStart()),
    draft.originalOffset(file, node.end - 1) + 1,
  ];

  const mends = new Map<string, ProposedEdit>();
  /** @param isMisfit Whether it is in a member that does not fit its base. Elsewhere, a written argument stays. */
  const mend = (reference: TypeReference, isMisfit: boolean): void => {
    if (draft.editsWithin(reference).length > 0) return;
    const parameters = parametersOf(reference, checker);
    const written = reference.typeArguments ?? [];
    const blamed = parameters.map((parameter) => (isBlamed(parameter) ? closedDefaultOf(parameter) : undefined));
    const [start, end] = originalRangeOf(reference);

    const replaced = written.filter(
      ({ kind }, index) => isMisfit && blamed[index] && kind !== ts.SyntaxKind.AnyKeyword,
    );
    const patches = replaced.map((argument): Patch => [...originalRangeOf(argument), "any"]);
    const omitted = parameters.slice(written.length, blamed.findLastIndex(Boolean) + 1);
    if (
      omitted.length > 0 &&
      omitted.every((one) => one.default?.kind === ts.SyntaxKind.AnyKeyword || closedDefaultOf(one))
    ) {
      const added = omitted.map(() => "any").join(", ");
      patches.push(written.length > 0 ? [end - 1, end, `, ${added}>`] : [end - 1, end, [end - 1, end], `<${added}>`]);
    }
    const spared = blamed.find(Boolean);
    if (!spared || patches.length === 0) return;
    const id = `mend ${key} ${statement.file} ${start}`;
    const site = { transform: spared.transform, name: dottedName(reference), line: draft.originalLine(file, start) };
    mends.set(id, { ...site, id, key, effect: "anything", patches, spares: spared.id });
  };

  const nodes = leafStatements(file).filter((node) => draft.originalOffset(file, node.getStart()) === place.start);
  for (const node of nodes) {
    const misfits = lazy(() => (isObjectType(node) ? misfitsOf(node, checker) : []));
    forEachDescendant(node, (child) => {
      if (isTypeReference(child) && parametersOf(child, checker).some(isBlamed)) {
        mend(
          child,
          misfits().some(({ pos, end }) => pos <= child.pos && child.end <= end),
        );
      }
    });
  }
  return [...mends.values()];
}

/** The members that are not assignable to those that they override or implement. */
function misfitsOf(owner: ObjectType, checker: ts.TypeChecker): ts.Declaration[] {
  const own = checker.getTypeAtLocation(owner);
  return basesOf(owner, checker).flatMap((base) =>
    checker.getPropertiesOfType(base).flatMap((wanted) => {
      const offered = own.getProperty(wanted.name);
      const members = offered?.declarations?.filter(({ parent }) => parent === owner) ?? [];
      const fits = (): boolean =>
        checker.isTypeAssignableTo(checker.getTypeOfSymbol(offered!), checker.getTypeOfSymbol(wanted));
      return members.length > 0 && !fits() ? members : [];
    }),
  );
}

function parametersOf(reference: TypeReference, checker: ts.TypeChecker): readonly ts.TypeParameterDeclaration[] {
  const name = ts.isTypeReferenceNode(reference)
    ? reference.typeName
    : ts.isImportTypeNode(reference)
      ? reference.qualifier
      : reference.expression;
  return (name && declarationsAt(name, checker).find(isNamedType)?.typeParameters) ?? [];
}
