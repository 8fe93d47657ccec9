import type { ts } from "ts-morph";
import type { ObjectType, TypeReference } from "../../../transforms/contract.js";
import {
  isExportAssignment,
  isImportEqualsDeclaration,
  isIndexedAccessTypeNode,
  isIndexSignatureDeclaration,
  isMappedTypeNode,
  isPropertyDeclaration,
  isPropertySignature,
  isQualifiedName,
  isTypeParameterDeclaration,
  isTypePredicateNode,
  isTypeQueryNode,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { isNamedType, isObjectType, isTop, ownName } from "../../../transforms/syntax.js";
import type { Obligations } from "../model/stage-results.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";
import type { Hierarchy } from "./hierarchy.js";
import { SyntacticProofs } from "./syntactic-proofs.js";

/**
 * Returns a function that counts where a statement makes the compiler compare types in a way that an edit could upset.
 * Most have no such place: a function or a plain interface only names types, and stays valid whatever happens to them.
 */
export function findObligations(symbols: Symbols, hierarchy: Hierarchy): (statement: ts.Statement) => Obligations {
  const proofs = new SyntacticProofs(symbols, hierarchy);

  const doubtfulArguments = ({ typeArguments }: TypeReference, named: readonly ts.Declaration[]): number => {
    if (!typeArguments) return 0;
    const parameters = named.find(isNamedType)?.typeParameters ?? [];
    return typeArguments.filter((argument, index) => {
      const parameter = parameters[index];
      return !parameter || (parameter.constraint && !proofs.stillMeets(argument, parameter.constraint));
    }).length;
  };

  const comparisonMayFail = (node: ts.Node): boolean => {
    if (isTypeParameterDeclaration(node)) {
      if (node.modifiers?.some(({ kind }) => kind !== SyntaxKind.ConstKeyword)) return true;
      return (
        node.default !== undefined && node.constraint !== undefined && !proofs.stillMeets(node.default, node.constraint)
      );
    }
    if (isIndexedAccessTypeNode(node)) return !proofs.isNeverAny(node.objectType) || !proofs.isNeverAny(node.indexType);
    if (isIndexSignatureDeclaration(node))
      return !isTop(node.type) && (node.parent.members.length > 1 || isNamedType(node.parent));
    if (isTypeQueryNode(node)) return isQualifiedName(node.exprName) || node.typeArguments !== undefined;
    if (isMappedTypeNode(node))
      return [node.typeParameter.constraint, node.nameType].some((key) => key && !proofs.isNeverAny(key));
    if (isTypePredicateNode(node)) {
      const name = node.parameterName.getText();
      const tested = (node.parent as ts.SignatureDeclaration).parameters.find(
        (parameter) => parameter.name.getText() === name,
      )?.type;
      return node.type !== undefined && tested !== undefined && !isTop(tested);
    }
    // Rest parameters and elements must be arrays, and what a template holds must be printable.
    const { type } = node as { type?: ts.TypeNode };
    return type !== undefined && type.kind !== SyntaxKind.AnyKeyword && !proofs.isNeverAny(type);
  };

  const overrideMayFail = (member: ts.NamedDeclaration, inherited: ts.NamedDeclaration): boolean => {
    const isProperty = (node: ts.Node): node is ts.PropertySignature | ts.PropertyDeclaration =>
      isPropertySignature(node) || isPropertyDeclaration(node);
    if (!isProperty(member) || !isProperty(inherited) || !member.type || !inherited.type) return true;
    return member.type.kind === SyntaxKind.AnyKeyword
      ? !isTop(inherited.type)
      : !proofs.stillMeets(member.type, inherited.type);
  };

  const doubtfulHeritage = (type: ObjectType): number => {
    const merged = symbols.mergedDeclarations(type).filter(isObjectType);
    const clauses = hierarchy.clausesOf(type);
    const hasTypedIndex = ({ members }: ObjectType): boolean =>
      members.some((member) => isIndexSignatureDeclaration(member) && !isTop(member.type));
    if (merged.length > 1 && merged.some(hasTypedIndex)) return 1;
    if (clauses.length === 0) return 0;
    // `interface Console extends Base {}` also gives a base to the members that another package declares for `Console`.
    const isElsewhere = (other: ObjectType): boolean => other.getSourceFile() !== type.getSourceFile();
    if (type.heritageClauses && merged.some((other) => other.members.length > 0 && isElsewhere(other))) return 1;
    const ancestors = hierarchy.ancestorsOf(type);
    if ([type, ...ancestors].some(hierarchy.hasComputedBase) || ancestors.some(hasTypedIndex)) return 1;
    if (hierarchy.heritageOf(type).length > 1 || clauses[0]?.token === SyntaxKind.ImplementsKeyword) return 1;
    return (type.members as readonly ts.NamedDeclaration[]).filter(
      (member) =>
        ownName(member) !== "new()" &&
        hierarchy.overriddenBy(member).some((inherited) => overrideMayFail(member, inherited)),
    ).length;
  };

  return (statement) => {
    if (isImportEqualsDeclaration(statement) || isExportAssignment(statement)) return { withBases: 0, others: 1 };
    const { references, comparisons } = contentsOf(statement);
    const named = symbols.namedIn(statement);
    const typeArguments = references.reduce((sum, one, index) => sum + doubtfulArguments(one, named[index]!), 0);
    return {
      withBases: isObjectType(statement) ? doubtfulHeritage(statement) : 0,
      others: typeArguments + comparisons.filter(comparisonMayFail).length,
    };
  };
}
