// An ESLint rule: imports, type imports too, only run down the list of layers, never in a circle, and never
// into a command.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const ROOT = path.resolve(import.meta.dirname, "..");

/** Lowest first. A file belongs to the longest entry that its path starts with. */
const LAYERS = [
  "transforms/",
  "src/base/",
  "src/engine/model/",
  "src/engine/graph/",
  "src/engine/program/",
  "src/engine/symbols/",
  "src/engine/analyse/",
  "src/engine/propose/",
  "src/engine/verify/round/",
  "src/engine/verify/native/",
  "src/engine/verify/blame/",
  "src/engine/verify/",
  "src/engine/threads/",
  "src/engine/render/",
  "src/engine/rounds/",
  "src/engine/",
  "src/program/",
  "src/project/discover/",
  "src/project/config/",
  "src/project/",
  "src/store/",
  "src/formatting/",
  "src/install/",
  "src/standard-library/",
  "src/places/",
  "src/rules/",
  "src/migration/",
  "src/commands/",
  "src/cli/",
  "src/",
];

/** Types nest in members and members in types, so the files that visit them call each other. */
const SYNTAX_VISITOR = ["members", "types", "type-parameters"].map((name) => `transforms/any/${name}.ts`);

/** Who may import a command's entry, such as `src/commands/init/init.ts`. The rest of its folder is its own. */
const CALLS_COMMANDS = ["src/cli/", "src/index.ts", "src/commands/init/", "src/commands/adopt/", "src/commands/fix/"];

function commandOf(file) {
  return /^src\/commands\/([^/]+)\//.exec(file)?.[1];
}

function layerOf(file) {
  return LAYERS.filter((layer) => file.startsWith(layer)).sort((a, b) => b.length - a.length)[0];
}

function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({
      target: path.posix.join(path.posix.dirname(file), fileName).replace(/\.js$/, ".ts"),
      pos,
    }));
}

/** A circle stays inside one layer, or else one of its imports is reported for running upwards. */
function leadsBackTo(file, start) {
  const seen = new Set([start]);
  for (const current of seen) {
    const location = path.join(ROOT, current);
    if (current === file) return true;
    if (layerOf(current) !== layerOf(file) || !fs.existsSync(location)) continue;
    for (const { target } of importsIn(current, fs.readFileSync(location, "utf8"))) seen.add(target);
  }
  return false;
}

function faultOf(file, target) {
  if (LAYERS.indexOf(layerOf(target)) > LAYERS.indexOf(layerOf(file))) {
    return `${layerOf(file)} may not import from ${layerOf(target)}, which is a higher layer.`;
  }
  const command = commandOf(target);
  if (command && command !== commandOf(file)) {
    if (target !== `src/commands/${command}/${command}.ts`) return `${target} is private to the ${command} command.`;
    if (!CALLS_COMMANDS.some((caller) => file.startsWith(caller)))
      return `${file} may not call the ${command} command.`;
  }
  const isVisitor = SYNTAX_VISITOR.includes(file) && SYNTAX_VISITOR.includes(target);
  return !isVisitor && leadsBackTo(file, target) ? `${target} leads back to this file.` : undefined;
}

export const layers = {
  meta: { type: "problem", schema: [] },
  create: (context) => ({
    Program() {
      const file = path.relative(ROOT, context.filename).replaceAll(path.sep, "/");
      for (const { target, pos } of importsIn(file, context.sourceCode.text)) {
        const message = faultOf(file, target);
        if (message) context.report({ loc: context.sourceCode.getLocFromIndex(pos), message });
      }
    },
  }),
};
