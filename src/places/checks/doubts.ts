// Code anywhere in the project can show that a required member is sometimes missing.
import path from "node:path";
import type { ts } from "ts-morph";
import { memoize } from "../../base/collections.js";
import { writtenSpanOf } from "../../program/frameworks/translation.js";
import { identifiersIn } from "../../program/names.js";
import { withParentheses } from "../../program/syntax.js";
import { isTop, membersOf } from "../../program/types/parts.js";
import type { Lens } from "../lens.js";

/** For a member of one of the project's types: the code that is prepared for it to be missing, as the end of a sentence. */
export function doubtsIn(lens: Lens, counts: (file: string) => boolean): (member: ts.Symbol) => string | undefined {
  const { ts, checker, program } = lens;
  const trees = program.getSourceFiles().filter((tree) => !tree.isDeclarationFile && counts(tree.fileName));
  const mayBeAbsent = (type: ts.Type): boolean =>
    isTop(type) || membersOf(type).some(({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));

  /** `if (user.name)` may only ask whether a text is empty, but `user.name ?? ""` and `user.tags || []` ask what the type rules out. */
  const asksIfThere = (read: ts.PropertyAccessExpression): boolean => {
    const use = withParentheses(ts, read);
    const { parent } = use;
    const { questionDotToken, expression } = parent as ts.CallExpression;
    if (questionDotToken && expression === use) return true;
    const operator = ts.isBinaryExpression(parent) && parent.left === use ? parent.operatorToken.getText() : "";
    const isExplicit =
      operator === "??" ||
      (/^[=!]==?$/.test(operator) && /^(null|undefined)$/.test((parent as ts.BinaryExpression).right.getText()));
    const isTested =
      operator === "||" ||
      operator === "&&" ||
      ts.isIfStatement(parent) ||
      (parent.getText().startsWith(`!${use.getText()}`) && ts.isPrefixUnaryExpression(parent));
    if (!isExplicit && !isTested) return false;
    const type = checker.getTypeAtLocation(read);
    return !mayBeAbsent(type) && (isExplicit || membersOf(type).every(({ flags }) => flags & ts.TypeFlags.Object));
  };

  const readsNamed = memoize((name: string) =>
    trees
      .flatMap((tree) => (tree.text.includes(name) ? identifiersIn(ts, tree, name) : []))
      .flatMap((each) => (ts.isPropertyAccessExpression(each.parent) && each.parent.name === each ? each.parent : []))
      .filter((read) => writtenSpanOf(read.name) && asksIfThere(read)),
  );
  return (member) => {
    const [declaration] = member.declarations ?? [];
    const isRequired = !(member.flags & ts.SymbolFlags.Optional) && !mayBeAbsent(checker.getTypeOfSymbol(member));
    if (!declaration || !isRequired || lens.authorOf(declaration) !== "project") return undefined;
    const isOfMember = (read: ts.Node): boolean => {
      const symbol = checker.getSymbolAtLocation(read);
      // A member of `Partial<User>` has the same declaration.
      return symbol?.declarations?.[0] === declaration && !(symbol.flags & ts.SymbolFlags.Optional);
    };
    const read = readsNamed(member.name).find(isOfMember);
    return (
      read &&
      `${path.basename(writtenSpanOf(read.name)!.file)} is prepared for '${member.name}' to be missing, and its type is not`
    );
  };
}
