// The few undocumented parts of the bundled compiler that the engine uses. Its version is pinned exactly.
import type { ts } from "ts-morph";

export function syntaxErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  return (file as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}

/** Checks only these nodes, as an editor does for the visible region. Earlier findings in the file come back too. */
export function checkNodes(program: ts.Program, file: ts.SourceFile, nodes: ts.Node[]): readonly ts.Diagnostic[] {
  const regional = program as unknown as {
    getSemanticDiagnostics: (file: ts.SourceFile, token: undefined, nodes: ts.Node[]) => ts.Diagnostic[];
  };
  return regional.getSemanticDiagnostics(file, undefined, nodes);
}

/** The constraint that a type argument must meet, with the other arguments filled in. */
export function constraintOfArgument(checker: ts.TypeChecker, argument: ts.TypeNode): ts.Type | undefined {
  const internal = checker as unknown as { getTypeArgumentConstraint: (node: ts.TypeNode) => ts.Type | undefined };
  return internal.getTypeArgumentConstraint(argument);
}

/** The type of a call's argument at a position, rest parameters spread. */
export function parameterTypeAt(checker: ts.TypeChecker, signature: ts.Signature, position: number): ts.Type {
  const internal = checker as unknown as { getParameterType: (signature: ts.Signature, position: number) => ts.Type };
  return internal.getParameterType(signature, position);
}

/** The type parameters that a bound conditional type declares with `infer`. */
export function inferredBy(conditional: ts.ConditionalTypeNode): ts.TypeParameterDeclaration[] | undefined {
  const { locals } = conditional as { locals?: Map<string, ts.Symbol> };
  return locals?.size
    ? [...locals.values()].map(({ declarations }) => declarations![0] as ts.TypeParameterDeclaration)
    : undefined;
}

export function typeCountOf(program: ts.Program): number {
  return (program.getTypeChecker() as unknown as { getTypeCount: () => number }).getTypeCount();
}
