// Counts what each elaborate form of the any transform catches. A form costs readable hovers, so it has to pay.
import fs from "node:fs";
import path from "node:path";

/** A piece of text that only this form writes. The first that matches counts. */
const FORMS = {
  "listener of an event map": /1 & _A\[number\]/,
  "handler behind an alias": /globalThis\.Parameters</,
  "generic class": /infer _U extends|\[object, \{ _: 0 \}\]/,
  "caught error": /\[Symbol\.hasInstance\]<_C>/,
  "overload for a typed base": /<_T>\(.*\b_T>?;/,
  "callback as overloads": /\(\.\.\._: never\): unknown;/,
  "callback with a strict part": /=> unknown\) & \{ m/,
  "callback as a method": /\}\["m"\] & object/,
  "mapped answers": /\[_K in keyof /,
  "unknown keys": /\[key: string & \{\}\]/,
};
/** A longer declaration, such as a class, holds the forms of other members. */
const LONGEST_DECLARATION = 12;

/**
 * `closed` are the reachable `any`s that the rewrite closed, `files` those that it changed, and `causes` what `explain`
 * says of the reads. A rewrite moves no line, so the lines of the originals serve.
 */
export function countForms(root, { files, closed, causes }) {
  const linesByFile = new Map(files.map((file) => [file, fs.readFileSync(path.join(root, file), "utf8").split("\n")]));
  const formIn = (lines) => Object.keys(FORMS).find((form) => lines.some((line) => FORMS[form].test(line)));
  const formOnTrail = ({ trail }) =>
    trail
      .filter(({ from, to }) => to - from < LONGEST_DECLARATION)
      .map(({ file, from, to }) => formIn(linesByFile.get(file)?.slice(from - 1, to) ?? []))
      .find(Boolean);

  const lines = [...linesByFile.values()].flat().map((line) => formIn([line]));
  const reachable = closed.map(formOnTrail);
  const reads = causes.flatMap(({ change, errors }) =>
    [...new Set(errors.map(({ file, line }) => `${file}:${line}`))].map(() => formIn(change?.after ?? [])),
  );
  const count = (found, form) => found.filter((one) => one === form).length;
  return Object.keys(FORMS).map((form) => ({
    form,
    lines: count(lines, form),
    reachable: count(reachable, form),
    reads: count(reads, form),
  }));
}
