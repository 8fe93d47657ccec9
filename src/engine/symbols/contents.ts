import type { ts } from "ts-morph";
import type { ObjectType, Owner, TypeReference } from "../../../transforms/contract.js";
import { forEachChild, isConditionalTypeNode, isInferTypeNode, SyntaxKind } from "../../../transforms/nodes.js";
import { isMethod } from "../../../transforms/syntax.js";
import { addTo } from "../../base/collections.js";

type Subject = ts.TypeParameterDeclaration | "this";

/** The nodes of a statement that the analyses look at. Walking the trees is most of their cost, so it is done once. */
export interface Contents {
  /** References to anything but a type parameter. */
  references: TypeReference[];
  /** References to each type parameter, and the `this` types. */
  mentions?: Map<Subject, ts.Node[]>;
  /** Names of values: in `typeof`, in computed names, and in aliases. */
  values: ts.Node[];
  constructors: (ts.ConstructSignatureDeclaration | ts.ConstructorTypeNode)[];
  /** Every other node for which the compiler compares two types. */
  comparisons: ts.Node[];
  /** Classes, interfaces and type literals that have a method or a type parameter, outermost first. */
  owners: Owner[];
  /** Whether `any` is written out, or an annotation is missing. */
  spellsAny: boolean;
}

const known = new WeakMap<ts.Node, Contents>();

/** The contents of the statement that holds a node. */
export function contentsOf(node: ts.Node): Contents {
  let statement = node;
  while (!isContainer(statement.parent)) statement = statement.parent;
  let contents = known.get(statement);
  if (!contents) known.set(statement, (contents = collect(statement)));
  return contents;
}

function isContainer({ kind }: ts.Node): boolean {
  return kind === SyntaxKind.SourceFile || kind === SyntaxKind.ModuleBlock;
}

function collect(statement: ts.Node): Contents {
  const contents: Contents = {
    references: [],
    mentions: undefined,
    values: [],
    constructors: [],
    comparisons: [],
    owners: [],
    spellsAny: false,
  };
  const mention = (subject: Subject, node: ts.Node): void =>
    addTo((contents.mentions ??= new Map<Subject, ts.Node[]>()), subject, node);
  const visit = (node: ts.Node): void => {
    switch (node.kind) {
      case SyntaxKind.Identifier:
        return;
      case SyntaxKind.TypeReference: {
        const binder = binderOf(node as ts.TypeReferenceNode);
        if (binder.kind === SyntaxKind.TypeParameter) return mention(binder as ts.TypeParameterDeclaration, node);
        contents.references.push(node as TypeReference);
        break;
      }
      case SyntaxKind.ExpressionWithTypeArguments:
      case SyntaxKind.ImportType:
        contents.references.push(node as TypeReference);
        break;
      case SyntaxKind.ThisType:
        return mention("this", node);
      case SyntaxKind.AnyKeyword:
        contents.spellsAny = true;
        return;
      case SyntaxKind.ClassDeclaration:
      case SyntaxKind.InterfaceDeclaration:
      case SyntaxKind.TypeLiteral:
        if ((node as ObjectType).typeParameters || (node as Owner).members.some(isMethod))
          contents.owners.push(node as Owner);
        break;
      case SyntaxKind.Parameter:
      case SyntaxKind.PropertySignature:
      case SyntaxKind.PropertyDeclaration:
      case SyntaxKind.VariableDeclaration:
      case SyntaxKind.MethodSignature:
      case SyntaxKind.MethodDeclaration:
      case SyntaxKind.GetAccessor:
      case SyntaxKind.CallSignature:
      case SyntaxKind.FunctionDeclaration:
        contents.spellsAny ||= !(node as ts.HasType).type;
        break;
      case SyntaxKind.TypeQuery:
        contents.values.push((node as ts.TypeQueryNode).exprName);
        contents.comparisons.push(node);
        break;
      case SyntaxKind.PropertyAccessExpression:
      case SyntaxKind.ExportAssignment:
        contents.values.push((node as ts.PropertyAccessExpression | ts.ExportAssignment).expression);
        break;
      case SyntaxKind.ImportEqualsDeclaration:
        contents.values.push((node as ts.ImportEqualsDeclaration).moduleReference);
        break;
      case SyntaxKind.ConstructSignature:
      case SyntaxKind.ConstructorType:
        contents.constructors.push(node as ts.ConstructSignatureDeclaration);
        contents.spellsAny ||= !(node as ts.HasType).type;
        break;
      case SyntaxKind.TypeParameter:
      case SyntaxKind.IndexedAccessType:
      case SyntaxKind.IndexSignature:
      case SyntaxKind.TypePredicate:
      case SyntaxKind.TemplateLiteralTypeSpan:
      case SyntaxKind.RestType:
      case SyntaxKind.MappedType:
        contents.comparisons.push(node);
        break;
      case SyntaxKind.DotDotDotToken:
        contents.comparisons.push(node.parent);
        break;
    }
    forEachChild(node, visit);
  };
  visit(statement);
  return contents;
}

/** The type parameter that a reference names, or else the file or block from which its name is looked up. */
export function binderOf(reference: ts.TypeReferenceNode): ts.Node {
  const name = reference.typeName.kind === SyntaxKind.Identifier ? reference.typeName.escapedText : undefined;
  let child: ts.Node = reference;
  for (; !isContainer(child); child = child.parent) {
    const found =
      name && typeParametersOf(child.parent, child)?.find((parameter) => parameter.name.escapedText === name);
    if (found) return found;
  }
  return child;
}

function typeParametersOf(node: ts.Node, child: ts.Node): readonly ts.TypeParameterDeclaration[] | undefined {
  if (node.kind === SyntaxKind.MappedType) return [(node as ts.MappedTypeNode).typeParameter];
  if (node.kind !== SyntaxKind.ConditionalType) return (node as ts.SignatureDeclaration).typeParameters;
  return child === (node as ts.ConditionalTypeNode).trueType ? inferredBy(node as ts.ConditionalTypeNode) : undefined;
}

const inferences = new WeakMap<ts.Node, ts.TypeParameterDeclaration[]>();

/** The type parameters that a conditional type declares with `infer`. */
function inferredBy(conditional: ts.ConditionalTypeNode): ts.TypeParameterDeclaration[] {
  let inferred = inferences.get(conditional);
  if (!inferred) {
    const found: ts.TypeParameterDeclaration[] = (inferred = []);
    const visit = (node: ts.Node): void => {
      if (isInferTypeNode(node)) found.push(node.typeParameter);
      forEachChild(node, (child) =>
        isConditionalTypeNode(node) && child === node.extendsType ? undefined : visit(child),
      );
    };
    visit(conditional.extendsType);
    inferences.set(conditional, found);
  }
  return inferred;
}
