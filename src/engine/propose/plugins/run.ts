import * as tsMorph from "ts-morph";
import type { PluginContext, PluginEdit } from "../../../../transforms/plugin.js";
import { leafStatements } from "../../../../transforms/syntax.js";
import { UserError } from "../../../base/errors.js";
import { syntaxErrorsOf } from "../../program/compiler-internals.js";
import { causeOf, type LoadedPlugin } from "./load.js";

const { Node, Project, ts } = tsMorph;

/** A plug-in's edit, in offsets of the original text. */
export interface Replacement {
  by: LoadedPlugin;
  start: number;
  end: number;
  text: string;
  /** The statement that holds it, if a single one does. */
  statement: tsMorph.ts.Statement | undefined;
}

/**
 * Gives plug-ins a ts-morph file of their own, so that none can damage the engine's tree, and checks what they return.
 * @param name The file's path inside its package. A result that depended on more could not be shared through the cache.
 */
export function runPlugins(
  plugins: LoadedPlugin[],
  { name, tree }: { name: string; tree: tsMorph.ts.SourceFile },
  context: Omit<PluginContext, "tsMorph">,
): Replacement[] {
  const project = new Project({ useInMemoryFileSystem: true, compilerOptions: { strict: true } });
  const file = project.createSourceFile(`/${name}`, tree.text);
  const original = file.compilerNode;
  const statements = leafStatements(tree);
  const placeOf = (offset: number): string => `${tree.fileName}:${tree.getLineAndCharacterOfPosition(offset).line + 1}`;

  const replacementsBy = (by: LoadedPlugin): Replacement[] => {
    const fault = (problem: string, nextStep: string): UserError =>
      new UserError(`The plug-in ${by.label} ${problem}.`, nextStep);
    let edits: unknown;
    try {
      edits = by.plugin.transform(file, { ...context, tsMorph });
    } catch (error) {
      const nextStep = 'It gets every file of its packages: mend it, or name fewer packages under "overrides".';
      throw fault(`threw on ${tree.fileName}: ${causeOf(error)}`, nextStep);
    }
    if (file.wasForgotten() || file.compilerNode !== original) {
      throw fault(`changed the syntax tree of ${tree.fileName}`, "Return { node, text } for each change instead.");
    }
    if (!Array.isArray(edits) || !edits.every((edit) => isEditOf(file, edit))) {
      // Nobody waits for it, and its rejection must not end the thread.
      if (edits instanceof Promise) edits.catch(() => undefined);
      const nextStep = "Return, without a promise, a list of { node, text } whose nodes are in that file.";
      throw fault(`returned something other than edits for ${tree.fileName}`, nextStep);
    }

    // ts-morph leaves a byte-order mark out.
    const shift = tree.text.length - original.text.length;
    return edits.flatMap(({ node, text }): Replacement[] => {
      const [start, end] = [node.getStart() + shift, node.getEnd() + shift];
      if (text === tree.text.slice(start, end)) return [];
      const statement = statements.find((one) => one.pos <= start && end <= one.end);
      const { pos, end: last } = statement ?? tree;
      const error = syntaxErrorIn(tree.text.slice(pos, start) + text + tree.text.slice(end, last));
      if (error === undefined) return [{ by, start, end, text, statement }];
      throw fault(
        `gave ${placeOf(start)} the text ${JSON.stringify(text)}, which does not parse (${error})`,
        "Mend it.",
      );
    });
  };

  const replacements = plugins.flatMap(replacementsBy).sort((a, b) => a.start - b.start);
  replacements.forEach(({ by, start }, index) => {
    const before = replacements[index - 1];
    if (!before || before.end <= start) return;
    const who =
      before.by === by ? `plug-in ${by.label} replaces` : `plug-ins ${before.by.label} and ${by.label} replace`;
    throw new UserError(`The ${who} the same text twice, at ${placeOf(start)}.`, "Make that one edit.");
  });
  return replacements;
}

function isEditOf(file: tsMorph.SourceFile, edit: unknown): edit is PluginEdit {
  const { node, text } = (edit ?? {}) as Partial<PluginEdit>;
  return typeof text === "string" && node instanceof Node && !node.wasForgotten() && node.getSourceFile() === file;
}

function syntaxErrorIn(text: string): string | undefined {
  const [error] = syntaxErrorsOf(ts.createSourceFile("edited.d.ts", text, ts.ScriptTarget.Latest));
  return error && ts.flattenDiagnosticMessageText(error.messageText, " ").replace(/\.$/, "");
}
