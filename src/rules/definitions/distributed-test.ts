import { ts } from "ts-morph";
import { symbolOf } from "../../program/names.js";
import { quote } from "../../program/types/parts.js";
import type { Rule } from "../rule.js";

/** `IsText<string | number>`, after `type IsText<T> = T extends string ? true : false` */
export const distributedTest: Rule = {
  atNode(node, { checker }) {
    if (!ts.isTypeReferenceNode(node) || !node.typeArguments) return [];
    const alias = symbolOf(ts, checker, node.typeName)?.declarations?.find(ts.isTypeAliasDeclaration);
    if (!alias || !ts.isConditionalTypeNode(alias.type) || !answersYesOrNo(alias.type)) return [];
    if (!(checker.getTypeFromTypeNode(node).flags & ts.TypeFlags.Boolean)) return [];

    const tested = testedBy(alias.type);
    const [given] = node.typeArguments
      .filter((_, index) => tested.includes(alias.typeParameters?.[index]?.name.text ?? ""))
      .map((argument) => checker.getTypeFromTypeNode(argument))
      .filter((type) => type.isUnion());
    const message =
      given && `'${alias.name.text}' tests each member of ${quote(checker, given)} apart, and so answers 'boolean'.`;
    return message ? [{ message }] : [];
  },
};

function answersYesOrNo(type: ts.TypeNode): boolean {
  if (ts.isConditionalTypeNode(type)) return answersYesOrNo(type.trueType) && answersYesOrNo(type.falseType);
  return ["true", "false"].includes(type.getText());
}

/** What stands before each `extends`. A type is distributed only where that is a bare type parameter. */
function testedBy(type: ts.TypeNode): string[] {
  if (!ts.isConditionalTypeNode(type)) return [];
  return [type.checkType.getText(), ...testedBy(type.trueType), ...testedBy(type.falseType)];
}
