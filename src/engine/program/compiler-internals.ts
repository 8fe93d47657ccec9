// The few undocumented parts of the bundled compiler that this project uses. Its version is pinned exactly.
import { ts } from "ts-morph";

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

/** The compiler flattens `Status | undefined` to `0 | 1 | undefined`. This gives the union as it was written. */
export function asWritten(type: ts.Type): ts.Type {
  return (type as { origin?: ts.Type }).origin ?? type;
}

export type Constant = string | number | undefined;

/** The compiler's arithmetic for constant expressions, given a way to get the values that they name. */
export function evaluatorWith(
  valueOf: (reference: ts.Expression) => Constant,
): (expression: ts.Expression) => Constant {
  type Evaluate = (expression: ts.Expression) => { value: Constant };
  const { createEvaluator } = ts as unknown as { createEvaluator: (host: Record<string, Evaluate>) => Evaluate };
  const named: Evaluate = (reference) => ({ value: valueOf(reference) });
  const evaluate = createEvaluator({ evaluateEntityNameExpression: named, evaluateElementAccessExpression: named });
  return (expression) => evaluate(expression).value;
}

export function typeCountOf(program: ts.Program): number {
  return (program.getTypeChecker() as unknown as { getTypeCount: () => number }).getTypeCount();
}

/** Does ahead of time what the first checker to load a file would do. */
export function bind(file: ts.SourceFile, options: ts.CompilerOptions): void {
  (ts as unknown as { bindSourceFile: (file: ts.SourceFile, options: ts.CompilerOptions) => void }).bindSourceFile(
    file,
    options,
  );
}

/** The names that `lib` accepts, in the order in which the compiler loads them. */
export function knownLibraryNames(): string[] {
  return (ts as unknown as { libs: string[] }).libs;
}
