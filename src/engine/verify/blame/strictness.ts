import { ts } from "ts-morph";
import { isMethod } from "../../../../transforms/syntax.js";
import type { Draft } from "../round/draft.js";
import type { Explanation } from "./explanations.js";
import { partsOf } from "./types.js";

/** Recognises, in a draft's types, the edits that made methods strict. */
export class Strictness {
  constructor(private readonly draft: Draft) {}

  /** The edit that made a method strict. `[]` for a method that is still bivariant, and `undefined` for a function type. */
  of({ declaration }: ts.Signature): Explanation {
    if (!declaration) return undefined;
    const member = ts.findAncestor(
      declaration,
      (node) => isMethod(node) || ts.isPropertySignature(node) || ts.isParameter(node),
    );
    if (!member || ts.isParameter(member)) return ts.isConstructorDeclaration(declaration) ? [] : undefined;
    const outerSignature = ts.findAncestor(declaration.parent, (node) => node === member || ts.isFunctionLike(node));
    if (member !== declaration && outerSignature !== member) return undefined;
    const [first] = this.draft.editsWithin(member).filter(({ effect }) => effect === "strict-parameters");
    const name = (member as ts.NamedDeclaration).name?.getText().replace(/^["']|["']$/g, "");
    if (first && `.${first.name}`.endsWith(`.${name}`)) return [first.id];
    return isMethod(declaration) ? [] : undefined;
  }

  /** The condition that an edit joins to a parameter's type, to keep the compiler from comparing it both ways. */
  isGuard(type: ts.Type): boolean {
    return this.editsBehind(type).length > 0;
  }

  /**
   * The edit behind a parameter's guard, if only the guard makes it fail: `Object` fits `{ quiet?: boolean }`, and
   * `Object & Guard` does not.
   */
  spoiledByGuard(guarded: ts.Type, bare: ts.Type, target: ts.Type): Explanation {
    const checker = this.draft.program.getTypeChecker();
    const fits = (source: ts.Type): boolean =>
      (target.isUnion() ? target.types : [target]).some((choice) =>
        partsOf(choice).every((part) => this.isGuard(part) || checker.isTypeAssignableTo(source, part)),
      );
    return fits(bare) && !fits(guarded) ? partsOf(guarded).flatMap((part) => this.editsBehind(part)) : undefined;
  }

  private editsBehind(type: ts.Type): string[] {
    if (!(type.flags & ts.TypeFlags.Conditional)) return [];
    const { checkType } = (type as ts.ConditionalType).root.node;
    return this.draft.editsWithin(checkType).flatMap(({ effect, id }) => (effect === "strict-parameters" ? id : []));
  }
}
