// The project against its original declarations, for the rule whose findings a rewrite must not change.
import fs from "node:fs";
import type { ts } from "ts-morph";
import { unlessMissing } from "../base/paths.js";
import { decode } from "../base/text/encoding.js";
import { readMarker, undone } from "../base/text/marker.js";
import type { FileView } from "../program/host.js";
import { sharedTreeOf } from "../program/sources.js";

/** By the tree of the rewritten text. */
const ORIGINAL_TREES = new WeakMap<ts.SourceFile, ts.SourceFile | undefined>();
const ORIGINAL_PROGRAMS = new WeakMap<ts.Program, ts.Program>();

/**
 * Every file that is not rewritten keeps its tree, so one node of the project can be put to both checkers.
 * @param rebuild Makes the same program with another view.
 */
export function originalsOf(program: ts.Program, view: FileView, rebuild: (view: FileView) => ts.Program): ts.Program {
  const isRewritten = (tree: ts.SourceFile | undefined): tree is ts.SourceFile =>
    !!tree?.isDeclarationFile && tree.text.includes("//# soundly-typed=");
  const originals: FileView = {
    read: (file) => (isRewritten(sharedTreeOf(program, file)) && originalText(file)) || view.read(file),
    treeOf: ({ file, parse }) => {
      const tree = sharedTreeOf(program, file);
      if (!isRewritten(tree)) return tree ?? parse();
      if (!ORIGINAL_TREES.has(tree)) ORIGINAL_TREES.set(tree, parse());
      return ORIGINAL_TREES.get(tree);
    },
  };
  if (!ORIGINAL_PROGRAMS.has(program))
    ORIGINAL_PROGRAMS.set(program, program.getSourceFiles().some(isRewritten) ? rebuild(originals) : program);
  return ORIGINAL_PROGRAMS.get(program)!;
}

function originalText(file: string): string | undefined {
  const bytes = unlessMissing(() => fs.readFileSync(file));
  const marker = bytes && readMarker(bytes);
  const original = marker && undone(marker);
  return original && decode(original).text;
}
