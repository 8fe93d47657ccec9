import { spawnSync } from "node:child_process";
import { performance } from "node:perf_hooks";
import process from "node:process";
import { URL } from "node:url";

const MEMORY_REPORTER = new URL("report-memory.js", import.meta.url).href;

/** Runs a Node program and gives its wall time, start-up included, its peak memory and its output. */
export function measure(args, { cwd, env, exitCodes = [0] }) {
  const start = performance.now();
  const { status, signal, output, error } = spawnSync(process.execPath, ["--import", MEMORY_REPORTER, ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error) throw error;
  const [, stdout, stderr, kilobytes] = output;
  if (!exitCodes.includes(status)) throw new Error(`${args.join(" ")} ended with ${signal ?? status}:\n${stderr}`);
  return { seconds, megabytes: Math.round(Number(kilobytes) / 1024), stdout };
}

/** The run whose time is the median. */
export function medianOf(times, run) {
  const runs = Array.from({ length: times }, run).sort((left, right) => left.seconds - right.seconds);
  return runs[times >> 1];
}
