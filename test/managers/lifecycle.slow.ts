import { describe, expect, test } from "vitest";
import { MANAGERS, projectUnder } from "./managers.js";
import { declarationOf } from "./samples.js";

const TOOL = { devDependencies: { "soundly-typed": "*", typescript: "*" } };
const USES_ALPHA = { dependencies: { alpha: "1.0.0" } };
const MEMBER_TYPES = declarationOf("member", "1.0.0");

const LAYOUTS = {
  "a plain project": { app: ".", files: { "package.json": { name: "app", private: true, ...USES_ALPHA, ...TOOL } } },
  "a workspace": {
    app: "packages/app",
    files: {
      "package.json": { name: "root", private: true, workspaces: ["packages/*"], ...TOOL },
      "packages/app/package.json": {
        name: "app",
        version: "1.0.0",
        dependencies: { alpha: "1.0.0", member: "^1.0.0" },
      },
      "packages/member/package.json": { name: "member", version: "1.0.0" },
      "packages/member/index.d.ts": MEMBER_TYPES,
    },
  },
};

/** Where adding a package runs none of the root's scripts. `init` and the docs say so, and this keeps them true. */
const ADD_SKIPS_THE_HOOK = /^(pnpm\S* in a plain project|Yarn classic in a workspace)$/;

const rewritten = (name, version) => expect.stringContaining(declarationOf(name, version, "unknown"));

describe.each(Object.keys(MANAGERS))("%s", (name) => {
  test.each(Object.keys(LAYOUTS))("in %s", (layout) => {
    const manager = MANAGERS[name];
    const { app, files } = LAYOUTS[layout];
    const { project, settings, manage, soundly, statusCode, declarations } = projectUnder(manager, files);
    if (name.startsWith("pnpm") && app !== ".") {
      project.write({ "pnpm-workspace.yaml": "packages: [packages/*]\nlinkWorkspacePackages: true\n" });
    }
    const second = { ...settings, "package.json": { name: "second", private: true, ...USES_ALPHA } };
    project.write(Object.fromEntries(Object.entries(second).map(([file, content]) => [`../second/${file}`, content])));
    manage(["install"], "../second");
    manage(["install"]);
    const shared = () => project.tree("..", (file) => file === "project" || file === "home/.cache/soundly-typed");
    const sharedBefore = shared();

    const { stderr } = soundly(["init"], app);
    expect(declarations(app, "alpha")).toEqual(rewritten("alpha", "1.0.0"));
    expect(declarations(app, "alpha", "@deep/inner")).toEqual(rewritten("@deep/inner", "1.0.0"));
    expect(shared()).toEqual(sharedBefore);

    const skipsHook = ADD_SKIPS_THE_HOOK.test(`${name} in ${layout}`);
    expect(stderr).toEqual(skipsHook ? expect.stringContaining("Follow it with") : "");
    for (const [added, version] of [
      ["beta", "1.0.0"],
      ["alpha", "2.0.0"],
    ]) {
      manage(["add", `${added}@${version}`], app);
      if (skipsHook) {
        expect(statusCode()).toBe(1);
        manage(/Follow it with `\w+ (.*?)`/.exec(stderr)[1].split(" "));
      }
      expect(declarations(app, added)).toEqual(rewritten(added, version));
      expect(statusCode()).toBe(0);
    }

    soundly(["restore"]);
    expect(declarations(app, "alpha")).toBe(declarationOf("alpha", "2.0.0"));
    expect(declarations(app, "beta")).toBe(declarationOf("beta", "1.0.0"));
    expect(declarations(app, "alpha", "@deep/inner")).toBe(declarationOf("@deep/inner", "1.0.0"));

    const asAfterCloning = () =>
      ["node_modules", `${app}/node_modules`, ".yarn/install-state.gz"].forEach((it) => project.remove(it));
    asAfterCloning();
    manage(["install"]);
    expect(declarations(app, "alpha")).toEqual(rewritten("alpha", "2.0.0"));
    if (app !== ".") expect(declarations(app, "member")).toBe(MEMBER_TYPES);

    // This install draws on the store, so it also shows that the store is intact.
    asAfterCloning();
    manage(manager.production);
    expect(project.exists("node_modules/soundly-typed")).toBe(false);
    expect(declarations(app, "alpha")).toBe(declarationOf("alpha", "2.0.0"));
    expect(declarations("../second", "alpha")).toBe(declarationOf("alpha", "1.0.0"));
  });
});
