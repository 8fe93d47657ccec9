import fs from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { restore, status, UserError } from "../../dist/src/index.js";
import { CLI, packageFiles, scratch } from "../support/project.js";
import { codesOf, contentsOf, holeIn, isRewritten, rewriteIn, sample, STATE } from "./sample.js";

const WRITES = ["mkdirSync", "openSync", "writeFileSync", "renameSync", "unlinkSync", "rmdirSync"];

/** Two packages: one has a file of its own, and the other a hard link, as from a store. */
function withStore() {
  const project = sample();
  fs.linkSync(project.path("node_modules/beta/index.d.ts"), project.path("../stored"));
  return project;
}

/** Runs the command with `onWrite`, the text of a function, called around each of its writes. */
function intercepted(project, onWrite, ...args) {
  const preload = `
    const fs = require("node:fs");
    let isInside = false;
    const notify = (name) => { if (!isInside) { isInside = true; (${onWrite})(name); isInside = false; } };
    for (const name of ${JSON.stringify(WRITES)}) {
      const real = fs[name];
      fs[name] = (...args) => {
        const result = real(...args);
        const isInProject = typeof args[0] === "number" || String(args[0]).startsWith(process.cwd());
        if (isInProject && (name !== "openSync" || String(args[1]).startsWith("w"))) notify(name);
        return result;
      };
    }`;
  project.write({ "../preload.cjs": preload });
  return project.start(process.execPath, ["-r", project.path("../preload.cjs"), CLI, ...args]);
}

/** What a kill would leave after each write of the command, as a copy of the project for each distinct state. */
async function statesDuring(project, ...args) {
  const record = `() => {
    globalThis.step = (globalThis.step ?? 100) + 1;
    fs.cpSync(".", "../states/" + step, { recursive: true });
  }`;
  expect((await intercepted(project, record, ...args).finished).status).toBe(0);
  const folders = fs.readdirSync(project.path("../states")).map((name) => project.path(`../states/${name}`));
  return [...new Map(folders.map((folder) => [JSON.stringify(project.tree(folder)), folder])).values()];
}

function copyOf(folder) {
  const project = scratch();
  fs.cpSync(folder, project.root, { recursive: true });
  return project;
}

describe("killed after any write", () => {
  const upgrade = {
    ...packageFiles("alpha", holeIn("two"), { version: "2.0.0" }),
    "soundly-typed.config.json": { exclude: ["beta"] },
  };

  test.each([
    ["a first rewrite", "rewrite", undefined],
    ["a rewrite after changes", "rewrite", upgrade],
    ["a restore", "restore", {}],
  ])("of %s, both restore and rewrite recover", async (_, command, change) => {
    const [project, fresh] = [withStore(), sample(change)];
    const originals = fresh.tree();
    await rewriteIn(fresh);
    if (change) await rewriteIn(project);
    project.write(change ?? {});

    const states = await statesDuring(project, command);
    expect(states.length).toBeGreaterThan(6);
    for (const state of states) {
      const [restored, rewritten] = [copyOf(state), copyOf(state)];
      await restore({ cwd: restored.root });
      expect(restored.tree(), state).toEqual(originals);
      await rewriteIn(rewritten);
      expect(contentsOf(rewritten), state).toEqual(contentsOf(fresh));
    }
  });

  test("a real SIGKILL between two renames leaves a stale status and a lock that does not hold", async () => {
    const project = sample();
    const kill = `(name) => name === "renameSync" && process.kill(process.pid, "SIGKILL")`;
    await intercepted(project, kill, "rewrite").finished;
    expect([isRewritten(project, "alpha"), isRewritten(project, "beta")]).toEqual([true, false]);
    expect((await status({ cwd: project.root })).upToDate).toBe(false);
    expect((await rewriteIn(project)).filesWritten).toBe(1);
  });
});

test("Ctrl-C while files are written ends the run once they all are, with nothing left behind", async () => {
  const [project, fresh] = [sample(), sample()];
  await rewriteIn(fresh);
  const interrupt = `(name) => name === "openSync" && fs.existsSync("node_modules/alpha/index.d.ts.soundly-tmp")
    && process.kill(process.pid, "SIGINT")`;
  const { child, finished } = intercepted(project, interrupt, "rewrite");
  await finished;
  expect(child.signalCode).toBe("SIGINT");
  expect(contentsOf(project)).toEqual(contentsOf(fresh));
});

describe("out of disk", () => {
  test("from any write on, the error is clear and no original is lost", async () => {
    const originals = sample().tree();
    let failures = 0;
    for (let room = 0; ; room++) {
      const project = withStore();
      let left = room;
      for (const name of ["mkdirSync", "writeFileSync"]) {
        const real = fs[name];
        vi.spyOn(fs, name).mockImplementation((...args) => {
          const isInCache = typeof args[0] === "string" && !args[0].startsWith(project.root);
          if (isInCache || left-- > 0) return real(...args);
          throw Object.assign(new Error("no space left on device"), { code: "ENOSPC", syscall: name });
        });
      }
      const error = await rewriteIn(project).then(
        () => undefined,
        (thrown) => thrown,
      );
      vi.restoreAllMocks();
      if (!error) break;

      failures += 1;
      expect(error).toBeInstanceOf(UserError);
      expect(error.message).toMatch(/^Cannot write .*node_modules.*: the disk is full\./);
      expect(isRewritten(project, "alpha")).toBe(isRewritten(project, "beta"));
      await restore({ cwd: project.root });
      expect(project.tree()).toEqual(originals);
    }
    expect(failures).toBeGreaterThan(4);
  });

  test("a write that the kernel cuts short changes nothing, and the next run succeeds", async () => {
    const project = sample({ "node_modules/beta/index.d.ts": `// ${"x".repeat(50_000)}\n${holeIn("beta")}` });
    const before = project.tree();
    const limited = project.exec("sh", [
      "-c",
      'ulimit -f 20; exec "$@"',
      "sh",
      process.execPath,
      CLI,
      "rewrite",
      "--no-cache",
    ]);
    expect(limited).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: Cannot write .*beta\/index\.d\.ts: .*\n$/),
    });
    expect(project.tree()).toEqual(before);
    expect((await rewriteIn(project)).filesWritten).toBe(2);
  });
});

describe("on Windows, a file that another program has open", () => {
  /** Rewrites while renaming over beta's file fails so many times, and gives how long that waited. */
  async function rewriteWithLock(project, times) {
    const [rename, platform] = [fs.renameSync, process.platform];
    const setPlatform = (value) => Object.defineProperty(process, "platform", { value });
    const wait = vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
    vi.spyOn(fs, "renameSync").mockImplementation((from, to) => {
      if (!to.endsWith("beta/index.d.ts") || times-- <= 0) return rename(from, to);
      throw Object.assign(new Error("operation not permitted"), { code: "EPERM", syscall: "rename" });
    });
    try {
      await rewriteIn(project, { onProgress: ({ stage }) => stage === "write" && setPlatform("win32") });
      return wait.mock.calls.reduce((sum, [, , , pause]) => sum + pause, 0);
    } finally {
      setPlatform(platform);
      vi.restoreAllMocks();
    }
  }

  test("is waited for", async () => {
    const project = sample();
    expect(await rewriteWithLock(project, 20)).toBeGreaterThan(5000);
    expect(isRewritten(project, "beta")).toBe(true);
  });

  test("for good is named as such, and the files before it are put back", async () => {
    const project = sample();
    const originals = project.tree();
    const message = /beta\/index\.d\.ts: another program has it open/;
    await expect(rewriteWithLock(project, Infinity)).rejects.toThrow(message);
    expect(project.tree()).toEqual(originals);

    await rewriteIn(project);
    project.write({ "soundly-typed.config.json": { exclude: ["alpha", "beta"] } });
    const rewritten = project.tree();
    await expect(rewriteWithLock(project, Infinity)).rejects.toThrow(message);
    expect(project.tree()).toEqual(rewritten);
  });
});

describe("on a read-only tree", () => {
  /** Root ignores modes, unless it gives up the capability to. */
  function runBoundByModes(project, folder, ...args) {
    const command = [process.execPath, CLI, ...args];
    if (process.getuid() === 0) command.unshift("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override");
    project.exec("chmod", ["-R", "a-w", folder]);
    const outcome = project.exec(command[0], command.slice(1));
    project.exec("chmod", ["-R", "u+w", folder]);
    return outcome;
  }

  test.each(["node_modules", "node_modules/beta"])(
    "with %s read-only, a rewrite fails and changes nothing",
    (folder) => {
      const project = sample();
      const before = project.tree();
      const outcome = runBoundByModes(project, folder, "rewrite");
      expect(outcome).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^error: Cannot write .*permission is denied.*\n$/),
      });
      expect(project.tree()).toEqual(before);
    },
  );

  test("that is up to date, rewrite and status succeed", async () => {
    const project = sample();
    await rewriteIn(project);
    expect(runBoundByModes(project, ".", "rewrite")).toMatchObject({ status: 0, stderr: "" });
    expect(runBoundByModes(project, ".", "status")).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("damaged", () => {
  test.each([
    ["cut short", (text) => text.slice(0, 200)],
    ["emptied", () => ""],
    ["of another shape", () => '{"format":1,"packages":7}'],
    ["with one wrong digit", (text) => text.replace('"any":1', '"any":7')],
  ])("state, %s, is rebuilt from the files", async (_, damage) => {
    const project = sample();
    const first = await rewriteIn(project);
    const before = contentsOf(project);
    for (const file of [`${STATE}/manifest.json`, `${STATE}/receipt.json`])
      project.write({ [file]: damage(project.read(file)) });

    expect((await status({ cwd: project.root })).problems).toMatchObject([{ cause: "damaged-manifest" }]);
    const again = await rewriteIn(project);
    expect(codesOf(again)).toEqual(["damaged-manifest"]);
    expect(again.packages).toEqual(first.packages);
    expect(contentsOf(project)).toEqual(before);
  });

  test("cache entries, or a cache that cannot be written, do not change the result", async () => {
    const project = sample();
    project.env = {};
    project.json("rewrite");
    const expected = contentsOf(project);
    const entries = Object.entries(project.tree("../cache")).filter(([, content]) => content !== "folder");
    expect(entries).not.toEqual([]);

    const damages = [
      Object.fromEntries(entries.map(([file]) => [`../cache/${file}`, "damaged"])),
      { "../cache": "a file" },
    ];
    for (const damage of damages) {
      await restore({ cwd: project.root });
      project.write(damage);
      project.json("rewrite");
      expect(contentsOf(project)).toEqual(expected);
    }
  });
});

describe("run twice at once", () => {
  test("the second waits for the first, and then has nothing to do", async () => {
    const project = sample();
    const pause = `(name) => {
      if (name !== "renameSync") return;
      fs.writeFileSync("../paused", "");
      while (!fs.existsSync("../go")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }`;
    const first = intercepted(project, pause, "rewrite", "--json");
    onTestFinished(() => void first.child.kill());
    await vi.waitUntil(() => project.exists("../paused"), { timeout: 120_000 });

    const second = await rewriteIn(project, {
      onProgress: ({ stage }) => stage === "wait" && project.write({ "../go": "" }),
    });
    expect(JSON.parse((await first.finished).stdout).filesWritten).toBe(2);
    expect(second).toMatchObject({ filesWritten: 0, closed: { any: 2 } });
  });

  test("rewrites and restores that race leave every original recoverable", async () => {
    const project = sample();
    const before = project.tree();
    const runs = ["rewrite", "restore", "rewrite", "restore"].map((command) =>
      project.start(process.execPath, [CLI, command]),
    );
    const outcomes = await Promise.all(runs.map(({ finished }) => finished));
    expect(outcomes).toMatchObject(runs.map(() => ({ status: 0 })));
    expect(isRewritten(project, "alpha")).toBe(isRewritten(project, "beta"));
    await restore({ cwd: project.root });
    expect(project.tree()).toEqual(before);
  });

  test("another machine's lock holds until it has been silent for long", async () => {
    const ticket = `${STATE}/lock-elsewhere-1-0-00`;
    const project = sample({ [ticket]: "" });
    const onProgress = vi.fn(({ stage }) => stage === "wait" && fs.utimesSync(project.path(ticket), 0, 0));
    await restore({ cwd: project.root, onProgress });
    expect(onProgress).toHaveBeenCalledWith({ stage: "wait" });
    expect(project.exists(STATE)).toBe(false);
  });
});
