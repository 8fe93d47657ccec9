import { ts } from "ts-morph";
import { forEachChild } from "../../../transforms/nodes.js";

export function parse(path: string, text: string): ts.SourceFile {
  return ts.createSourceFile(path, text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
}

/** The analysis needs each node's parent, and the parser's own option for that is several times slower. */
export function parseOriginal(path: string, text: string): ts.SourceFile {
  const file = parse(path, text);
  let parent: ts.Node = file;
  const adopt = (child: ts.Node): void => {
    const own = parent;
    (child as { parent: ts.Node }).parent = own;
    parent = child;
    forEachChild(child, adopt);
    parent = own;
  };
  forEachChild(file, adopt);
  return file;
}
