import type { ts } from "ts-morph";
import { SOUND_OPTIONS, type SoundOption } from "../../project/config/check-rules.js";

const OUTSIDE_STRICT: SoundOption[] = ["noUncheckedIndexedAccess", "exactOptionalPropertyTypes"];

/** One notice for each option that is off, naming the tsconfigs that it is off in. */
export function optionNotices(projects: { name: string; options: ts.CompilerOptions }[]): string[] {
  return (Object.keys(SOUND_OPTIONS) as SoundOption[]).flatMap((option) => {
    const isOff = ({ options }: (typeof projects)[number]): boolean =>
      !(options[option] ?? (!OUTSIDE_STRICT.includes(option) && options.strict !== false));
    const names = projects.filter(isOff).map(({ name }) => name);
    if (names.length === 0) return [];
    const advice = 'Turn it on, or extend "soundly-typed/tsconfig".';
    return [`${option} is off in ${listSome(names)}, so ${SOUND_OPTIONS[option]}. ${advice}`];
  });
}

export function importNotices(specifiers: Set<string>): string[] {
  if (specifiers.size === 0) return [];
  const names = listSome([...specifiers].sort().map((specifier) => `'${specifier}'`));
  return [`No types were found for ${names}, so code that uses them is not checked. Install the dependencies.`];
}

function listSome(names: string[]): string {
  const shown = names.slice(0, 3).join(", ");
  return names.length > 3 ? `${shown} and ${names.length - 3} more` : shown;
}
