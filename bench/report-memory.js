// Preloaded into each measured program. The figure covers its worker threads too.
import fs from "node:fs";
import process from "node:process";
import { isMainThread } from "node:worker_threads";

const REPORT_DESCRIPTOR = 3;

if (isMainThread) process.on("exit", () => fs.writeSync(REPORT_DESCRIPTOR, String(process.resourceUsage().maxRSS)));
