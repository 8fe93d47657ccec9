import type { ts } from "ts-morph";
import { counted, listSome } from "../base/wording.js";
import { FRAMEWORKS } from "../program/frameworks/catalogue.js";
import { LATEST_EDITION, SOUND_OPTIONS, type SoundOption } from "../project/config/check-rules.js";
import { isOn } from "../project/strict-checks.js";
import type { Finding } from "./report.js";

/** One notice for each option that is off, naming the tsconfigs that it is off in. */
export function optionNotices(projects: { name: string; options: ts.CompilerOptions }[]): string[] {
  return (Object.keys(SOUND_OPTIONS) as SoundOption[]).flatMap((option) => {
    const names = projects.filter(({ options }) => !isOn(option, options)).map(({ name }) => name);
    if (names.length === 0) return [];
    const advice = 'Turn it on, or extend "soundly-typed/tsconfig".';
    return [`${option} is off in ${listSome(names)}, so ${SOUND_OPTIONS[option]}. ${advice}`];
  });
}

export function importNotices(specifiers: string[]): string[] {
  if (specifiers.length === 0) return [];
  const names = listSome(specifiers.toSorted().map((specifier) => `'${specifier}'`));
  return [`No types were found for ${names}, so code that uses them is not checked. Install the dependencies.`];
}

export function componentNotices(unread: string[]): string[] {
  return FRAMEWORKS.flatMap(({ kind, extension, package: name }) => {
    const { length } = unread.filter((file) => extension && file.endsWith(extension));
    return length > 0
      ? `${counted(length, kind)} could not be read. That takes the language tools of ${name}, so install or upgrade it.`
      : [];
  });
}

/** The findings that a later edition would fail on: one notice each, and one that says how to turn them on. */
export function editionNotices(findings: Finding[]): string[] {
  if (findings.length === 0) return [];
  const count = counted(findings.length, "finding");
  return [
    ...findings.map(({ file, line, column, rule, message }) => `${file}:${line}:${column} - ${rule}: ${message}`),
    `${count} of a newer kind did not fail the run. To turn those kinds on, set "check": { "edition": "${LATEST_EDITION}" } in the configuration, or try --all-rules.`,
  ];
}
