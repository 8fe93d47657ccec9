import { expect, test } from "vitest";
import { MANAGERS, projectUnder } from "./managers.js";
import { APP } from "./samples.js";

// As SvelteKit 3 does, it writes a package into node_modules after every `postinstall` has run.
const GENERATOR = `const fs = require("node:fs");
fs.mkdirSync("node_modules/$app", { recursive: true });
fs.writeFileSync("node_modules/$app/package.json", '{ "name": "$app", "version": "1.0.0" }');
fs.writeFileSync("node_modules/$app/index.d.ts", "export declare const page: any;");
`;

test.each(["npm", "pnpm", "pnpm-12", "Yarn classic", "Bun, hoisted"])(
  "under %s, what prepare generates is rewritten by a clean install",
  (name) => {
    const { project, manage, soundly, statusCode, declarations } = projectUnder(MANAGERS[name], {
      "package.json": { ...APP, scripts: { prepare: "node sync.cjs || echo ''" } },
      "sync.cjs": GENERATOR,
      "src/main.ts": 'import "$app";\n',
    });
    manage(["install"]);
    soundly(["init"]);
    project.remove("node_modules");
    manage(["install"]);
    expect([declarations(".", "$app").includes("page: unknown"), statusCode()]).toEqual([true, 0]);
  },
);
