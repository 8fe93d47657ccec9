import { applyEdits, findNodeAtLocation, modify, parseTree, type JSONPath } from "jsonc-parser";
import { CONFIG_FILE, loadConfig, PACKAGE_KEY } from "./load.js";

/** The file that holds the configuration, or would, and the keys that lead to it inside that file. */
export function configPlaceOf(root: string): { file: string; prefix: string[] } {
  const file = loadConfig(root).file ?? `${root}/${CONFIG_FILE}`;
  return { file, prefix: file.endsWith("/package.json") ? [PACKAGE_KEY] : [] };
}

/** Sets one value, laid out like its neighbour. jsonc-parser's own formatting would reflow the lines around it. */
export function withValue(text: string, path: JSONPath, value: string): string {
  const root = parseTree(text, [], { allowTrailingComma: true });
  if (!root?.children?.length) {
    const eol = text.includes("\r\n") ? "\r\n" : "\n";
    const formattingOptions = { insertSpaces: true, tabSize: 2, eol };
    return applyEdits(text, modify(text, path, value, { formattingOptions })) + (text === "" ? eol : "");
  }
  const containers = path.map((_, depth) => findNodeAtLocation(root, path.slice(0, depth)));
  const neighbour = containers.findLast(Boolean)!.children?.at(-1);
  const gap = /\r?\n[ \t]*$/.exec(text.slice(0, neighbour?.offset ?? 0))?.[0] ?? " ";
  const spaced = (json: string): string =>
    json.replace(/"(?:\\.|[^"\\])*"|: ?|[{}]/g, (token) => ({ "{": "{ ", "}": " }", ":": ": " })[token] ?? token);
  const edits = modify(text, path, value, {});
  return applyEdits(
    text,
    edits.map((edit) => ({ ...edit, content: spaced(edit.content).replace(/^,/, `,${gap}`) })),
  );
}
