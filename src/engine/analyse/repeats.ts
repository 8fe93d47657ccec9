import type { ts } from "ts-morph";
import { forEachChild, isExternalModule, isTypeLiteralNode } from "../../../transforms/nodes.js";
import type { ProposedEdit, Repeat } from "../model/stage-results.js";
import { contentsOf } from "../symbols/contents.js";

/** A statement with fewer references than this is quick to check anyway. */
const MANY_REFERENCES = 10;

/**
 * The compiler emits an inferred type in full wherever it is used, so a file of schemas can hold one type literal a
 * thousand times. Returns a function that lists those of a statement that the file has had before. Call it in order.
 */
export function findRepeats(file: ts.SourceFile, edits: ProposedEdit[]): (statement: ts.Statement) => Repeat[] {
  const firsts = new Map<string, number>();
  const isEdited = ({ pos, end }: ts.Node): boolean =>
    edits.some(({ patches }) => patches.some(([from, to]) => from <= end && pos <= to));

  return (statement) => {
    const { references, mentions, values } = contentsOf(statement);
    // A literal means the same anywhere at the top of its module, unless it names a type parameter, `this` or a value.
    const isMovable = statement.parent === file && isExternalModule(file) && !mentions && values.length === 0;
    if (references.length < MANY_REFERENCES || !isMovable || isEdited(statement)) return [];

    const repeats: Repeat[] = [];
    const visit = (node: ts.Node): void => {
      if (isTypeLiteralNode(node) && node.members.length > 0) {
        const start = node.getStart(file);
        const text = file.text.slice(start, node.end);
        const first = firsts.get(text);
        if (first !== undefined) return void repeats.push([start, node.end, first]);
        firsts.set(text, start);
      }
      forEachChild(node, visit);
    };
    visit(statement);
    return repeats;
  };
}
