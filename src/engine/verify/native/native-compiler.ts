import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { report } from "../../model/activity.js";

/** A program with nothing left to look up on disk. */
export interface NativeProgram {
  options: object;
  roots: string[];
  texts: Map<string, string>;
  resolutions: {
    moduleName: string;
    containingDirectory: string;
    resolutionMode?: number;
    result: { resolvedFileName: string };
  }[];
}

export interface NativeDiagnostic {
  fileName?: string;
  pos: number;
  code: number;
}

interface Reply {
  id: number;
  result?: unknown;
  error?: { message: string };
}

/** Stands for the texts in a request until it is encoded. No path has this character. */
const TEXTS = "\0";
const HEADER = /^Content-Length: (\d+)\r\n\r\n/;
const LONGEST_HEADER = 40;
/** Silence is counted in this many ticks of a timer, so that time in which this thread was busy counts little. */
const TICKS = 30;
/** After this many ticks of the watch without an answer, the checker may be stuck. */
const TICKS_TO_STALL = 3;

/**
 * One program in a process of TypeScript 7, through its JSON-RPC API. The `typescript` package has a client for that,
 * but depending on it would put a second `tsc` into users' `node_modules/.bin`. The version is pinned exactly.
 */
export class NativeCompiler {
  /** Called at each tick while it may be stuck. */
  onStall: (() => void) | undefined;
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private received = Buffer.alloc(0);
  private lastId = 0;
  private silentTicks = 0;
  /** Whether the checker has parsed the program. A stall before that cannot be blamed on one package. */
  private isParsed = false;
  private readonly watch: NodeJS.Timeout;
  private failure: Error | undefined;
  private opened!: Promise<{ snapshot: number; project: number }>;

  /**
   * @param patience How many milliseconds it may stay silent while it owes an answer.
   * @param memory The bytes near which it starts to collect garbage early, and those at which it is stopped.
   */
  constructor(executable: string, patience: number, memory: { soft: number; hard: number }) {
    this.child = spawn(executable, ["--api", "--async"], {
      stdio: ["pipe", "pipe", "ignore"],
      // The process is short-lived, and nearly all that it allocates stays in use.
      env: { ...process.env, GOGC: "400", GOMEMLIMIT: String(Math.floor(memory.soft)) },
      windowsHide: true,
    });
    const { pid } = this.child;
    if (pid !== undefined) {
      report({ pid, memoryLimit: memory.hard });
      this.child.on("exit", () => report({ pid, memoryLimit: undefined }));
    }
    const fail = (error: Error): void => {
      this.failure ??= error;
      for (const [id, answer] of this.waiting) answer({ id, error });
    };
    this.child.on("error", fail).on("close", (code, signal) => fail(new Error(`it ended with ${signal ?? code}`)));
    this.child.stdin.on("error", fail);
    this.watch = setInterval(() => {
      this.silentTicks = this.waiting.size > 0 ? this.silentTicks + 1 : 0;
      if (this.silentTicks > TICKS_TO_STALL && this.isParsed) this.onStall?.();
      if (this.silentTicks <= TICKS) return;
      fail(new Error("it stopped answering"));
      this.close();
    }, patience / TICKS).unref();
    this.child.stdout.on("data", (chunk: Buffer) => {
      this.silentTicks = 0;
      try {
        this.receive(chunk);
      } catch (error) {
        fail(error as Error);
      }
    });
  }

  /** Returns once the program is sent, so that the caller can work while it is parsed. */
  async open({ options: compilerOptions, roots, texts, resolutions }: NativeProgram): Promise<void> {
    const moduleResolutions = { fallback: "unresolved", entries: resolutions };
    const moduleResolver = await this.request("createModuleResolver", { compilerOptions, moduleResolutions });
    this.opened = this.request<{ snapshot: number; projects: [{ handle: number }] }>(
      "createSnapshot",
      {
        fileSystem: { kind: "full", files: TEXTS },
        createPrograms: [{ rootFiles: roots, compilerOptions, options: { moduleResolver } }],
      },
      texts,
    ).then(({ snapshot, projects }) => ({ snapshot, project: projects[0].handle }));
    this.opened.then(
      () => (this.isParsed = true),
      () => undefined,
    );
    await Promise.race([new Promise((sent) => this.child.stdin.write("", sent)), this.opened]);
  }

  async diagnose(kind: "Syntactic" | "Semantic", files: string[]): Promise<NativeDiagnostic[]> {
    const program = await this.opened;
    // Open requests take turns at the checker, a file each, so only those for one file are answered in order.
    const lists = kind === "Semantic" ? files.map((file) => [file]) : files.length > 0 ? [files] : [];
    const answers = lists.map((some) =>
      this.request<NativeDiagnostic[]>(`get${kind}Diagnostics`, { ...program, files: some }),
    );
    return (await Promise.all(answers)).flat();
  }

  close(): void {
    clearInterval(this.watch);
    this.child.kill("SIGKILL");
  }

  private request<T>(method: string, params: object, texts = new Map<string, string>()): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const id = ++this.lastId;
      this.waiting.set(id, ({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result as T)));
      const body = encode({ jsonrpc: "2.0", id, method, params }, texts);
      this.child.stdin.write(`Content-Length: ${body.length}\r\n\r\n`);
      this.child.stdin.write(body);
    });
  }

  private receive(chunk: Buffer): void {
    this.received = Buffer.concat([this.received, chunk]);
    for (;;) {
      const [header, length] = HEADER.exec(this.received.toString("latin1", 0, LONGEST_HEADER)) ?? [];
      if (!header && this.received.length >= LONGEST_HEADER) throw new Error("its answer has no header");
      const end = (header?.length ?? Infinity) + Number(length ?? 0);
      if (this.received.length < end) return;
      const reply = JSON.parse(this.received.toString("utf8", header!.length, end)) as Reply;
      this.received = this.received.subarray(end);
      this.waiting.get(reply.id)?.(reply);
      this.waiting.delete(reply.id);
    }
  }
}

/** One string of all the texts would take two bytes for each character, and twice as long to encode. */
function encode(message: object, texts: NativeProgram["texts"]): Buffer {
  const [head = "", tail] = JSON.stringify(message).split(JSON.stringify(TEXTS));
  if (tail === undefined) return Buffer.from(head);
  const entries = [...texts].map(
    ([path, text], index) => `${index ? "," : ""}${JSON.stringify(path)}:${JSON.stringify(text)}`,
  );
  return Buffer.concat([`${head}{`, ...entries, `}${tail}`].map((piece) => Buffer.from(piece)));
}
