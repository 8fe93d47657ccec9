import { applyEdits, findNodeAtLocation, modify, parseTree, type Node } from "jsonc-parser";

/**
 * Sets or removes one script in the text of a package.json. jsonc-parser's own formatting would also reflow the
 * neighbouring lines, so a new entry copies its layout from the entry before it.
 */
export function withScript(text: string, name: string, command: string | undefined): string {
  const root = parseTree(text, [], { allowTrailingComma: true });
  const scripts = root && findNodeAtLocation(root, ["scripts"]);
  const existing = scripts && findNodeAtLocation(scripts, [name]);
  if (command === undefined)
    return existing ? without(text, scripts.children?.length === 1 ? scripts : existing) : text;
  if (!root?.children?.length || existing) return applyEdits(text, modify(text, ["scripts", name], command, {}));

  const outer = layoutOf(text, root);
  const entry = `${JSON.stringify(name)}${outer.colon}${JSON.stringify(command)}`;
  if (scripts?.children?.length) return appended(text, scripts, entry);
  const indent = outer.gap.includes("\n") ? outer.gap.replace(/^\r?\n/, "") : "";
  const object = `{${outer.gap}${indent}${entry}${outer.gap}}`;
  if (scripts) return text.slice(0, scripts.offset) + object + text.slice(scripts.offset + scripts.length);
  return appended(text, root, `"scripts"${outer.colon}${object}`);
}

/** Removes the entry that has `value`, with the comma and the white space that set it apart. */
function without(text: string, value: Node): string {
  const entry = value.parent ?? value;
  const object = entry.parent ?? entry;
  const entries = object.children ?? [];
  const endOf = ({ offset, length }: Node): number => offset + length;
  const [previous, next] = [entries[entries.indexOf(entry) - 1], entries[entries.indexOf(entry) + 1]];
  if (previous) return text.slice(0, endOf(previous)) + text.slice(endOf(entry));
  if (next) return text.slice(0, entry.offset) + text.slice(next.offset);
  return `${text.slice(0, object.offset)}{}${text.slice(endOf(object))}`;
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
