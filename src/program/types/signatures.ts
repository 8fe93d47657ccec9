import { ts } from "ts-morph";

export interface Parameter {
  name: string;
  /** What one argument may be. For a rest parameter, that is the element. */
  type: ts.Type;
  isOptional: boolean;
  isRest: boolean;
  declaration: ts.ParameterDeclaration;
}

/** Undefined when a rest parameter is no plain array, so that positions cannot be told. */
export function parametersOf(checker: ts.TypeChecker, signature: ts.Signature): Parameter[] | undefined {
  const parameters: Parameter[] = [];
  for (const symbol of signature.parameters) {
    const declaration = symbol.valueDeclaration;
    if (!declaration || !ts.isParameter(declaration)) return undefined;
    const isRest = declaration.dotDotDotToken !== undefined;
    const declared = checker.getTypeOfSymbol(symbol);
    const type = isRest ? checker.isArrayType(declared) && declared.getNumberIndexType() : declared;
    if (!type) return undefined;
    const name = ts.isIdentifier(declaration.name) ? symbol.name : `#${parameters.length + 1}`;
    parameters.push({ name, type, isRest, isOptional: checker.isOptionalParameter(declaration), declaration });
  }
  return parameters;
}

export function parameterAt(parameters: Parameter[], index: number): Parameter | undefined {
  const last = parameters.at(-1);
  return parameters[index] ?? (last?.isRest ? last : undefined);
}

/** The signature of a function type that has no overloads. */
export function onlySignature(type: ts.Type): ts.Signature | undefined {
  const signatures = type.getCallSignatures();
  return signatures.length === 1 ? signatures[0] : undefined;
}

export function isMethod({ declaration }: ts.Signature): boolean {
  return declaration !== undefined && (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration));
}
