// The schemas that a project has already, and which of its modules a schema may import.
import type { ts } from "ts-morph";
import { lazy, reachable } from "../../base/collections.js";
import { symbolOf } from "../../program/names.js";
import type { Lens } from "../lens.js";
import { referenceTo } from "../shapes/names.js";
import type { Reference } from "../shapes/shape.js";

/** With these a schema's output is not its input, and a check gives back its input. */
const CONVERTING = /\b(transform|preprocess|coerce|catch|default|prefault|fallback|codec|stringbool)\b/;

/** Finds a schema of one library whose output is the very type. */
export function schemasIn(
  lens: Lens,
  library: string,
  isUsable: (file: string) => boolean,
): (type: ts.Type) => Reference | undefined {
  const { ts, checker, program } = lens;
  const memberOf = (type: ts.Type | undefined, name: string): ts.Type | undefined => {
    const member = type && checker.getNonNullableType(type).getProperty(name);
    return member && checker.getTypeOfSymbol(member);
  };
  const importsLibrary = new RegExp(`from ["']${library}["']`);
  const byOutput = lazy(() => {
    const trees = program
      .getSourceFiles()
      .filter((tree) => !tree.isDeclarationFile && importsLibrary.test(tree.text) && isUsable(tree.fileName));
    const variables = trees
      .flatMap(({ statements }) => statements.filter(ts.isVariableStatement))
      .flatMap(({ declarationList }) => declarationList.declarations);
    const found = variables.flatMap(({ name, type: annotation, initializer }): [ts.Type, Reference][] => {
      if (!ts.isIdentifier(name) || !initializer || !ts.isCallExpression(initializer)) return [];
      const type = checker.getTypeAtLocation(name);
      const standard = memberOf(memberOf(type, "~standard"), "types");
      const [input, output] = ["input", "output"].map((side) => memberOf(standard, side) ?? memberOf(type, `_${side}`));
      const reference = referenceTo(lens, checker.getSymbolAtLocation(name));
      const converts =
        CONVERTING.test(initializer.getText().replace(/["'].*?["']|\w+\??:/g, "")) ||
        (!annotation && input && output && !checker.isTypeAssignableTo(input, output));
      return output && reference && !converts ? [[output, reference]] : [];
    });
    // A schema of `string[]` is for some one list, and may ask more of it.
    return new Map(
      found
        .filter(([type]) => !checker.isArrayType(type))
        .sort(([, a], [, b]) => Number(a.isExported) - Number(b.isExported)),
    );
  });
  return (type) => byOutput().get(type);
}

/** Whether importing a module runs nothing but declarations, and loads no package but the schema library. */
export function isLightModule({ ts, checker, program }: Lens, file: string, library: string): boolean {
  let isLight = true;
  const isValue = ({ name }: ts.ImportSpecifier): boolean =>
    ((symbolOf(ts, checker, name)?.flags ?? 0) & ts.SymbolFlags.Value) !== 0;
  reachable([program.getSourceFile(file)], (tree) => {
    isLight &&=
      !!tree &&
      !tree.isDeclarationFile &&
      tree.statements.every((each) => ts.isVariableStatement(each) || "name" in each || "moduleSpecifier" in each);
    return (isLight ? tree!.statements : []).flatMap((statement) => {
      const { moduleSpecifier, importClause, isTypeOnly } = statement as ts.ImportDeclaration & {
        isTypeOnly?: boolean;
      };
      const { elements } = (importClause?.namedBindings ?? {}) as Partial<ts.NamedImports>;
      const isForTypes =
        isTypeOnly || importClause?.isTypeOnly || (elements && !importClause!.name && !elements.some(isValue));
      if (!moduleSpecifier || isForTypes || (moduleSpecifier as ts.StringLiteral).text === library) return [];
      return [checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration?.getSourceFile()];
    });
  });
  return isLight;
}
