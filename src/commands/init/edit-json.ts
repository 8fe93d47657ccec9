import { applyEdits, findNodeAtLocation, modify, parse, parseTree, type JSONPath, type Node } from "jsonc-parser";
import { withValue } from "../../project/config/edit.js";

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

/** Adds a list. A file that is laid out as npm and Prettier write a package.json stays so. */
export function withList(text: string, path: JSONPath, items: string[]): string {
  const edited = items.reduce((current, item) => withValue(current, [...path, -1], item), text);
  const [, lineEnd = "", indent] = /(\r?\n)([ \t]+)/.exec(text) ?? [];
  const reprinted = (json: string): string =>
    JSON.stringify(parse(json), undefined, indent).replaceAll("\n", lineEnd) + /\s*$/.exec(json)![0];
  return reprinted(text) === text ? reprinted(edited) : edited;
}

/** Removes a value, and the objects around it that hold nothing else. */
export function withoutValue(text: string, path: JSONPath): string {
  const root = parseTree(text, [], { allowTrailingComma: true });
  let value = root && findNodeAtLocation(root, path);
  const isAlone = ({ parent }: Node): boolean =>
    parent?.type === "property" && parent.parent !== root && parent.parent!.children!.length === 1;
  while (value && isAlone(value)) value = value.parent!.parent;
  return value ? without(text, value) : text;
}

/** Removes the entry that has `value`, with the comma and the white space that set it apart. */
function without(text: string, value: Node): string {
  const entry = value.parent?.type === "property" ? value.parent : value;
  const object = entry.parent ?? entry;
  const entries = object.children ?? [];
  const endOf = ({ offset, length }: Node): number => offset + length;
  const [previous, next] = [entries[entries.indexOf(entry) - 1], entries[entries.indexOf(entry) + 1]];
  if (previous) return text.slice(0, endOf(previous)) + text.slice(endOf(entry));
  if (next) return text.slice(0, entry.offset) + text.slice(next.offset);
  return text.slice(0, object.offset + 1) + text.slice(endOf(object) - 1);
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
