// The few edits of the user's that would settle errors at their root.
import type { ts } from "ts-morph";
import { isJsonCopy, originOf } from "../places/origin.js";
import { bindingOf, outermost } from "../program/flow/onward.js";
import { translationOf } from "../program/frameworks/translation.js";
import { isAny, typeArgumentsOf } from "../program/types/parts.js";
import type { Lead, Sides } from "./trace/sides.js";

export interface Junction {
  kind: "receiver" | "wrapper";
  /** A parameter of the user's function that refuses the value, or the user's function that hands it on. */
  declaration: ts.NamedDeclaration;
  name: string;
}

/** The user's own declarations on a value's way, which many errors may share. */
export function junctionsOn({ ts, lens, isOwn }: Sides, { trail, clash }: Lead): Junction[] {
  const nameOf = (owner: ts.Node): ts.Node | undefined =>
    ts.getNameOfDeclaration(ts.isConstructorDeclaration(owner) ? owner.parent : (owner as ts.Declaration));
  const value = trail.at(-1)!;
  const binding = ts.isExpression(value) && !clash ? bindingOf(lens, outermost(ts, value)) : undefined;
  const receiver = binding && ts.isParameter(binding) && isOwn(binding) && nameOf(binding.parent);
  const wrapper = trail.findLast((node) => ts.isFunctionLike(node) && node !== value && nameOf(node));
  return [
    ...(receiver ? [{ kind: "receiver" as const, declaration: binding, name: receiver.getText() }] : []),
    ...(wrapper
      ? [{ kind: "wrapper" as const, declaration: wrapper as ts.NamedDeclaration, name: nameOf(wrapper)!.getText() }]
      : []),
  ];
}

/** Where a value is the program's own and only lost its type: the one edit that gives it back. */
export function knownEditFor(
  { ts, before, lens }: Sides,
  { trail: [source] }: Lead,
  read: (file: string) => string,
): string | undefined {
  if (isJsonCopy(lens, source)) return "Copy it with `structuredClone(value)`, which keeps its type.";
  if (!ts.isCallExpression(source) && !ts.isNewExpression(source)) return undefined;
  const given = typeArgumentsOf(before, before.getTypeAtLocation(source));
  if (source.typeArguments || source.arguments?.length || given.length === 0 || !given.some(isAny)) return undefined;

  const signatures = before.getTypeAtLocation(source.expression);
  const all = ts.isNewExpression(source) ? signatures.getConstructSignatures() : signatures.getCallSignatures();
  const parameters = all.map(({ typeParameters }) => typeParameters).find(Boolean);
  if (!parameters || originOf(lens, source)?.declarations.length) return undefined;

  const callee = source.expression.getText();
  const component = translationOf(source.getSourceFile())?.sources[0];
  const name = ts.isVariableDeclaration(source.parent) ? source.parent.name.getText() : "";
  const tags = component
    ? [...read(component).matchAll(/<([A-Z][\w.]*)\s(?:[^<>"']|"[^"]*"|'[^']*')*?\bref="([^"]*)"/g)]
    : [];
  const tag = tags.find(([, , ref]) => ref === name)?.[1];
  if (tag) return `Say what it holds: \`${callee}<InstanceType<typeof ${tag}>>()\`.`;
  const names = parameters.slice(0, given.length).map((each) => before.typeToString(each));
  return `Say what it holds: \`${ts.isNewExpression(source) ? "new " : ""}${callee}<${names.join(", ")}>()\`, with your own types.`;
}
