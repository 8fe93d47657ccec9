// No hook covers every way in which a rewrite goes stale: a pulled configuration, a first import, a generator that ran
// again. A rewrite at the start of the type check does.
import { HOOK_EVENTS, runsRewrite, type Scripts } from "./scripts.js";

export interface TypeCheckAdvice {
  /** The script that checks types. Absent if none was recognised. */
  script?: string;
  /** What that script should be. */
  command: string;
}

const REWRITE = "soundly-typed rewrite --quiet && ";
const CHECKER = /(?:^|[\s(])(?:tsc|tsgo|vue-tsc|svelte-check|ngc|astro check|ng build|nuxi? typecheck)(?![\w-])/;

/** Nothing if a script already runs the rewrite. */
export function typeCheckAdvice(scripts: Scripts): TypeCheckAdvice | undefined {
  const own = Object.entries(scripts).filter(([name]) => !HOOK_EVENTS.includes(name));
  if (own.some(([, command]) => runsRewrite(command))) return undefined;
  const checking = own.filter(([, command]) => CHECKER.test(command) && !/\s(?:-w|--watch)\b/.test(command));
  const [script, command = "tsc"] = checking.find(([name]) => /type|check/.test(name)) ?? checking[0] ?? [];
  // What comes before the checker may generate types, as `svelte-kit sync` does.
  const steps = command.split(/(?<=&& )/);
  const at = steps.findIndex((step) => CHECKER.test(step));
  return { ...(script && { script }), command: steps.toSpliced(at, 0, REWRITE).join("") };
}
