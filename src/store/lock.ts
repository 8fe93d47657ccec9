import { randomBytes } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { explained } from "../base/file-errors.js";
import { entriesOf, hasCode, unlessMissing } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import { removeFile, removeIfEmpty } from "./atomic.js";
import { stateFolderOf } from "./stored.js";

const TICKET = /^lock-(\w+)-(\d+)-(\d+)-\w+$/;
/** How long a ticket counts without being renewed, when there is no telling whether its process still runs. */
const SILENCE_LIMIT_MS = 5 * 60_000;
const RETRY_MS = 100;

export interface Lock {
  /** Shows runs on other machines that this one is alive. */
  renew: () => void;
}

/**
 * Runs `work` as the project's only writer. A run puts down a ticket of its own and goes ahead if it sees no other, so
 * clearing away a dead run's ticket can never remove a live one's, as breaking a single lock file could.
 */
export async function withLock<T>(root: string, onWait: () => void, work: (lock: Lock) => Promise<T> | T): Promise<T> {
  const folder = stateFolderOf(root);
  const name = ["lock", machineId(), process.pid, startTimeOf(process.pid) ?? 0, randomBytes(4).toString("hex")].join(
    "-",
  );
  const ticket = `${folder}/${name}`;

  for (;;) {
    if (
      putDown(folder, ticket) &&
      !entriesOf(folder).some((entry) => entry.name !== name && isHeld(folder, entry.name))
    )
      break;
    removeFile(ticket);
    onWait();
    await sleep(RETRY_MS * (0.5 + Math.random()));
  }
  try {
    return await work({ renew: () => unlessMissing(() => fs.utimesSync(ticket, new Date(), new Date())) });
  } finally {
    removeFile(ticket);
    removeIfEmpty(folder);
  }
}

function putDown(folder: string, ticket: string): boolean {
  try {
    if (!fs.existsSync(folder)) fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(ticket, "");
    return true;
  } catch (error) {
    // A restore that has just finished removes the folder.
    if (hasCode(error, "ENOENT") && (error as NodeJS.ErrnoException).path === ticket) return false;
    throw explained(error, folder);
  }
}

/** Whether `name` is the ticket of a live run. A dead run's is removed. */
function isHeld(folder: string, name: string): boolean {
  const [, machine, pid, started] = TICKET.exec(name) ?? [];
  if (machine === undefined) return false;
  const renewed = fs.statSync(`${folder}/${name}`, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const isRecent = Date.now() - renewed < SILENCE_LIMIT_MS;

  let isAlive = isRecent;
  if (machine === machineId()) {
    isAlive = started === "0" ? isRecent && isRunning(Number(pid)) : startTimeOf(Number(pid)) === started;
  }
  if (!isAlive) removeFile(`${folder}/${name}`);
  return isAlive;
}

/** Equal where process ids mean the same. Containers can share a host name and still number their own. */
function machineId(): string {
  return hashOf(`${os.hostname()} ${fromProc(() => fs.readlinkSync("/proc/self/ns/pid"))}`).slice(0, 8);
}

/** On Linux, tells a running process from an earlier one with the same id. */
function startTimeOf(pid: number): string | undefined {
  const status = fromProc(() => fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  const fields = status?.slice(status.lastIndexOf(")") + 2).split(" ");
  const isZombie = fields?.[0] === "Z";
  return isZombie ? undefined : fields?.[19];
}

function fromProc(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, "EPERM");
  }
}
