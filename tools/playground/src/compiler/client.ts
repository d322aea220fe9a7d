// The page's handle on a worker: a queue of requests, any of which can be given up.

import { type AnswerTo, mishap, type Program, type Query, type Reply } from "./protocol";
import type { Message } from "./worker";

/** Work that is no longer wanted gets this many milliseconds, as a new worker costs about as many. */
const GRACE = 60;

interface Job {
  program: Program;
  query: Query;
  signal: AbortSignal;
  resolve(reply: Reply): void;
}

export async function loadModule(): Promise<WebAssembly.Module> {
  const response = await fetch("fgj.wasm");
  if (!response.ok) throw new Error(`the server answered ${String(response.status)} for fgj.wasm`);
  // Not every static host knows the type, without which a browser refuses to stream.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

export class Compiler {
  #module: Promise<WebAssembly.Module>;
  #worker: Worker | null = null;
  #waiting: Job[] = [];
  #running: Job | null = null;

  constructor(module: Promise<WebAssembly.Module>) {
    this.#module = module;
  }

  /** Once `signal` is aborted, the work ends and the promise never settles. */
  ask<Q extends Query>(program: Program, query: Q, signal: AbortSignal) {
    return new Promise<Reply<AnswerTo<Q>>>((resolve) => {
      this.#waiting.push({ program, query, signal, resolve: resolve as Job["resolve"] });
      this.#next();
    });
  }

  #next() {
    if (this.#running) return;
    this.#waiting = this.#waiting.filter((job) => !job.signal.aborted);
    const job = this.#waiting.shift();
    if (!job) return;
    this.#running = job;
    this.#start(job).catch((error: unknown) => {
      this.#fail(error instanceof Error ? error.message : String(error));
    });
  }

  async #start(job: Job) {
    const worker = (this.#worker ??= this.#spawn());
    const module = await this.#module;
    if (this.#running !== job) return;
    if (job.signal.aborted) {
      this.#finish(null);
      return;
    }
    const request = { program: job.program, query: job.query };
    worker.postMessage({ module, request } satisfies Message);
    job.signal.addEventListener("abort", () => {
      setTimeout(() => {
        if (this.#running !== job) return;
        this.#endWorker();
        this.#finish(null);
      }, GRACE);
    });
  }

  #spawn(): Worker {
    const worker = new Worker("worker.js");
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      this.#finish(data);
    };
    worker.onerror = (event: Partial<ErrorEvent>) => {
      this.#fail(event.message ?? "worker.js did not load");
    };
    return worker;
  }

  #endWorker() {
    if (!this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = null;
  }

  #fail(reason: string) {
    const help = "reload the page, which must come from a web server and not from a file";
    this.#endWorker();
    this.#finish(mishap("limit", `the compiler can't start: ${reason}`, help));
  }

  #finish(reply: Reply | null) {
    const job = this.#running;
    this.#running = null;
    if (reply && job && !job.signal.aborted) job.resolve(reply);
    this.#next();
  }
}
