import { applyEdits, findNodeAtLocation, modify, parseTree, type Node } from "jsonc-parser";

/**
 * Sets or removes one script in the text of a package.json. jsonc-parser's own formatting would also reflow the
 * neighbouring lines, so a new entry copies its layout from the entry before it.
 */
export function withScript(text: string, name: string, command: string | undefined): string {
  const root = parseTree(text, [], { allowTrailingComma: true });
  const scripts = root && findNodeAtLocation(root, ["scripts"]);
  const isReplacement = scripts && findNodeAtLocation(scripts, [name]);
  if (!root?.children?.length || isReplacement || command === undefined) {
    return applyEdits(text, modify(text, ["scripts", name], command, {}));
  }

  const outer = layoutOf(text, root);
  const entry = `${JSON.stringify(name)}${outer.colon}${JSON.stringify(command)}`;
  if (scripts?.children?.length) return appended(text, scripts, entry);
  const indent = outer.gap.includes("\n") ? outer.gap.replace(/^\r?\n/, "") : "";
  const object = `{${outer.gap}${indent}${entry}${outer.gap}}`;
  if (scripts) return text.slice(0, scripts.offset) + object + text.slice(scripts.offset + scripts.length);
  return appended(text, root, `"scripts"${outer.colon}${object}`);
}

function appended(text: string, object: Node, entry: string): string {
  const { gap, end } = layoutOf(text, object);
  return `${text.slice(0, end)},${gap}${entry}${text.slice(end)}`;
}

/** The white space before an object's last entry, what follows its key, and where it ends. */
function layoutOf(text: string, object: Node): { gap: string; colon: string; end: number } {
  const last = object.children?.at(-1) ?? object;
  const [key = last, value = last] = last.children ?? [];
  return {
    gap: /(\r?\n)?[ \t]*$/.exec(text.slice(0, last.offset))?.[0] ?? "",
    colon: /^\s*:[ \t]*/.exec(text.slice(key.offset + key.length, value.offset))?.[0] ?? ": ",
    end: last.offset + last.length,
  };
}
