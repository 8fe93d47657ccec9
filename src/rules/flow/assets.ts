import { ts } from "ts-morph";
import { ASSET_EXTENSIONS } from "../../../transforms/any/assets.js";
import { declarationOf } from "../../program/names.js";
import { unwrap } from "../../program/syntax.js";

const ASSET = new RegExp(`\\.(${ASSET_EXTENSIONS.join("|")})$`, "i");

/** Whether a value is `require("./logo.png")`, or is a constant, table or list that was written with nothing else. */
export function isAsset(expression: ts.Expression, checker: ts.TypeChecker, visited: ts.Node[] = []): boolean {
  const value = unwrap(ts, expression);
  if (visited.includes(value)) return false;
  const follow = (next: ts.Expression | undefined): boolean =>
    next !== undefined && isAsset(next, checker, [...visited, value]);
  const followAll = (all: readonly (ts.Expression | undefined)[]): boolean => all.length > 0 && all.every(follow);

  if (ts.isCallExpression(value)) {
    const [file] = value.arguments;
    return (
      value.expression.getText() === "require" &&
      file !== undefined &&
      ts.isStringLiteralLike(file) &&
      ASSET.test(file.text)
    );
  }
  if (ts.isPropertyAccessExpression(value) || ts.isElementAccessExpression(value)) return follow(value.expression);
  if (ts.isArrayLiteralExpression(value)) return followAll(value.elements);
  if (ts.isObjectLiteralExpression(value)) {
    return followAll(value.properties.map((each) => (ts.isPropertyAssignment(each) ? each.initializer : undefined)));
  }
  const variable = ts.isIdentifier(value) ? declarationOf(ts, checker, value) : undefined;
  if (!variable || !ts.isVariableDeclaration(variable)) return false;
  return (variable.parent.flags & ts.NodeFlags.Const) !== 0 && follow(variable.initializer);
}
