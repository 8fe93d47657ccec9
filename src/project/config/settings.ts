import { createRequire } from "node:module";
import type Picomatch from "picomatch";
import type { Profile } from "../../../transforms/catalogue.js";
import { withDefaults, type Settings } from "../../engine/model/contract.js";
import type { Config, Override } from "./schema.js";

export interface Named {
  name: string;
  aliases: string[];
}

const PLAIN_NAME = /^[\w@/.~-]*$/;
const globs = new Map<string, (name: string) => boolean>();

/** Whether a package goes by a name or glob. A `*` also crosses the slash of a scope, so that "*" is every package. */
export function matches(pattern: string, { name, aliases }: Named): boolean {
  if (PLAIN_NAME.test(pattern)) return name === pattern || aliases.includes(pattern);
  let glob = globs.get(pattern);
  if (!glob) {
    const picomatch = createRequire(import.meta.url)("picomatch") as typeof Picomatch;
    globs.set(pattern, (glob = picomatch(pattern, { bash: true, dot: true, nonegate: true })));
  }
  return glob(name) || aliases.some((alias) => glob(alias));
}

/** How to rewrite a package, or `undefined` to leave it alone. `profile` replaces the configuration's top-level one. */
export function settingsFor(named: Named, config: Config, profile?: Profile): Settings | undefined {
  const isListed = (patterns: string[]): boolean => patterns.some((pattern) => matches(pattern, named));
  if (isListed(config.exclude ?? []) || (config.include && !isListed(config.include))) return undefined;

  const overrides = Object.entries(config.overrides ?? {}).filter(([pattern]) => matches(pattern, named));
  const layers: Override[] = [config, { profile }, ...overrides.map(([, override]) => override)];
  const settings = layers.reduce<Settings>(
    (below, layer) => ({
      profile: layer.profile ?? below.profile,
      transforms: { ...below.transforms, ...layer.transforms },
      keep: [...new Set([...below.keep, ...(layer.keep ?? [])])].sort(),
    }),
    { profile: "recommended", transforms: withDefaults(), keep: [] },
  );
  const close = [...new Set(layers.flatMap((layer) => layer.close ?? []))].sort();
  if (close.length > 0) settings.close = close;
  const files = layers.flatMap(({ plugins = [] }) => plugins).flatMap((entry) => config.pluginFiles?.[entry] ?? []);
  if (files.length > 0) return { ...settings, plugins: [...new Map(files.map((one) => [one.file, one])).values()] };
  return Object.values(settings.transforms).some(Boolean) ? settings : undefined;
}
