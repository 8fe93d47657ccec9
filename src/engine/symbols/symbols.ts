import type { ts } from "ts-morph";
import type { Owner, TypeReference } from "../../../transforms/contract.js";
import {
  findAncestor,
  isClassElement,
  isEnumDeclaration,
  isExpressionWithTypeArguments,
  isExternalModule,
  isFunctionDeclaration,
  isIdentifier,
  isModuleDeclaration,
  isSourceFile,
  isStringLiteral,
  isTypeElement,
  isTypeLiteralNode,
  isTypeParameterDeclaration,
  isTypeReferenceNode,
  isVariableDeclaration,
  isVariableStatement,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { hasModifier, isNamedType, isObjectType, ownName } from "../../../transforms/syntax.js";
import { flatMap, groupBy, memoize } from "../../base/collections.js";
import { type Key, type Scope, VALUE_MARK } from "../model/stage-results.js";
import type { Workspace } from "../program/workspace.js";
import { binderOf, contentsOf } from "./contents.js";
import { Resolver } from "./resolver.js";
import { Surroundings } from "./surroundings.js";
import { containerOf, isAugmentation, isGlobalBlock } from "./tables.js";

type Names = Map<string, readonly ts.Declaration[]>;

/** Names and declarations as one scope sees them. */
export class Symbols {
  private readonly resolver: Resolver;

  constructor(
    private readonly workspace: Workspace,
    scope: Scope,
  ) {
    this.resolver = new Resolver(new Surroundings(workspace, scope));
  }

  /** What a name refers to, through imports and re-exports. */
  readonly declarationsAt = memoize((name: ts.Node): readonly ts.Declaration[] => this.resolver.entityAt(name));

  readonly declarationsOf = (reference: TypeReference): readonly ts.Declaration[] => {
    if (isTypeReferenceNode(reference)) return this.lookUp(reference);
    if (isExpressionWithTypeArguments(reference)) return this.declarationsAt(reference.expression);
    return reference.qualifier && !reference.isTypeOf ? this.declarationsAt(reference.qualifier) : [];
  };

  /** The declarations that each of a statement's `references` names. Several analyses go through them all. */
  readonly namedIn = memoize((statement: ts.Node): (readonly ts.Declaration[])[] => {
    const names = this.namesIn(statement.parent);
    return contentsOf(statement).references.map((reference) =>
      isTypeReferenceNode(reference) ? this.lookUpIn(names, reference) : this.declarationsOf(reference),
    );
  });

  readonly parametersOf = (reference: TypeReference): readonly ts.TypeParameterDeclaration[] =>
    this.declarationsOf(reference).find(isNamedType)?.typeParameters ?? [];

  /** For a statement, a variable, a member or a type parameter. */
  readonly mergedDeclarations = (declaration: ts.NamedDeclaration): readonly ts.Declaration[] => {
    const { parent } = declaration;
    const isPart = isTypeParameterDeclaration(declaration) || isTypeElement(declaration) || isClassElement(declaration);
    if (!isPart) return this.entityOf(declaration);
    const name = partName(declaration);
    if (name === undefined || !(isObjectType(parent) || isTypeLiteralNode(parent))) return [declaration];
    const owners = isObjectType(parent) ? this.entityOf(parent).filter(isObjectType) : [parent];
    return flatMap<Owner, ts.Declaration>(owners, (owner) => this.partsOf(owner).get(name));
  };

  /** The key of a declaration that is a statement, or a variable of one. */
  readonly keyOf = memoize((declaration: ts.Declaration): Key => {
    const first = isInAugmentation(declaration)
      ? (this.mergedDeclarations(declaration).find(
          (other) => !isInAugmentation(other) && isValueOnly(other) === isValueOnly(declaration),
        ) ?? declaration)
      : declaration;
    // `interface Array` and `var Array` have little in common, and edits to one seldom reach the users of the other.
    const meaning = isValueOnly(first) ? VALUE_MARK : "";
    return this.prefixOf(containerOf(first)) + (ownName(first) ?? "") + meaning;
  });

  providerNameOf(node: ts.Node): string {
    const home = this.workspace.homeOf(node.getSourceFile().fileName);
    return home ? this.workspace.graph.providerNameOf(home.unit) : "";
  }

  readonly isBuiltIn = (node: ts.Node): boolean => this.providerNameOf(node).startsWith("lib:");

  /** The start of the keys that a file's own module declares. */
  readonly modulePrefixOf = memoize((file: ts.SourceFile): string => {
    const pkg = this.workspace.sources.packageOf(file.fileName);
    return pkg ? this.workspace.graph.keyPrefixOf(pkg) : "?#";
  });

  private lookUp(reference: ts.TypeReferenceNode): readonly ts.Declaration[] {
    const binder = binderOf(reference);
    return isTypeParameterDeclaration(binder) ? [binder] : this.lookUpIn(this.namesIn(binder), reference);
  }

  /** A name means the same throughout a file or block, so each is resolved once. */
  private lookUpIn(names: Names, { typeName }: ts.TypeReferenceNode): readonly ts.Declaration[] {
    const name = textOf(typeName);
    let declarations = names.get(name);
    if (!declarations) names.set(name, (declarations = this.declarationsAt(typeName)));
    return declarations;
  }

  private readonly namesIn = memoize<ts.Node, Names>(() => new Map());

  private readonly entityOf = memoize((declaration: ts.Declaration) => this.resolver.entityOf(declaration));

  private readonly partsOf = memoize((owner: Owner) =>
    groupBy<string | undefined, ts.NamedDeclaration>(
      [...((isObjectType(owner) && owner.typeParameters) || []), ...owner.members],
      partName,
    ),
  );

  private prefixOf(container: ts.SourceFile | ts.ModuleDeclaration): string {
    if (isSourceFile(container)) return isExternalModule(container) ? this.modulePrefixOf(container) : "#";
    if (isGlobalBlock(container)) return "#";
    if (isIdentifier(container.name)) return `${this.keyOf(container)}.`;
    if (!isAugmentation(container)) return `"${container.name.text}"#`;
    const target = this.declarationsAt(container.name).find((other) => !isAugmentation(other));
    if (target && (isSourceFile(target) || (isModuleDeclaration(target) && isStringLiteral(target.name)))) {
      return this.prefixOf(target);
    }
    // With `export =`, an augmentation adds to the namespace that is exported.
    return target ? `${this.keyOf(target).replace(VALUE_MARK, "")}.` : `"${container.name.text}"#`;
  }
}

export function isValueOnly(declaration: ts.Node): boolean {
  return isVariableDeclaration(declaration) || isFunctionDeclaration(declaration);
}

function textOf(name: ts.EntityName): string {
  return isIdentifier(name) ? name.text : `${textOf(name.left)}.${name.right.text}`;
}

/** Equal for the members and the type parameters that merge. Signatures without a name never do. */
function partName(part: ts.NamedDeclaration): string | undefined {
  if (isTypeParameterDeclaration(part)) return `<${part.name.text}>`;
  const name = part.name && ownName(part);
  return name !== undefined && hasModifier(part, SyntaxKind.StaticKeyword) ? `static ${name}` : name;
}

function isInAugmentation(node: ts.Node): boolean {
  return findAncestor(node, isAugmentation) !== undefined;
}

/** Whether a declaration has a key. Members, parameters and type parameters have none. */
export function hasKey(declaration: ts.Node): boolean {
  return (
    isNamedType(declaration) ||
    isVariableDeclaration(declaration) ||
    isFunctionDeclaration(declaration) ||
    isEnumDeclaration(declaration)
  );
}

/** The declarations with keys that a statement makes. */
export function declaredBy(statement: ts.Statement): ts.NamedDeclaration[] {
  if (isVariableStatement(statement)) return [...statement.declarationList.declarations];
  return hasKey(statement) ? [statement as ts.DeclarationStatement] : [];
}
