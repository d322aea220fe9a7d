// One instance of the WebAssembly module. `wasm/src/exports.rs` is the other side.

import { mishap, type Reply, type Request } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  reply(): number;
}

/** An instance never gives memory back, so one that has grown past this many bytes is replaced. */
const MEMORY_KEPT = 256 * 2 ** 20;

const USE_THE_COMMAND = "the `fgj` command has much more room than a web page";

export class Instance {
  #exports: Exports;
  #panic: string | null = null;
  #hasTrapped = false;

  constructor(module: WebAssembly.Module) {
    const page = {
      milliseconds: () => performance.now(),
      panicked: (address: number, length: number) => (this.#panic = this.#text(address, length)),
    };
    this.#exports = new WebAssembly.Instance(module, { page }).exports as unknown as Exports;
  }

  get isSpent(): boolean {
    return this.#hasTrapped || this.#exports.memory.buffer.byteLength > MEMORY_KEPT;
  }

  reply({ program, query }: Request): Reply {
    // JSON would carry half a surrogate pair over, and Rust has no such character.
    const request = { program: { ...program, source: program.source.toWellFormed() }, query };
    const bytes = new TextEncoder().encode(JSON.stringify(request));
    try {
      this.#bytes(this.#exports.buffer(bytes.length), bytes.length).set(bytes);
      const length = this.#exports.reply();
      return JSON.parse(this.#text(this.#exports.buffer(length), length)) as Reply;
    } catch (error) {
      this.#hasTrapped = true;
      return this.#accountFor(error);
    }
  }

  #accountFor(error: unknown): Reply {
    if (this.#panic === null) {
      // Rust traps without a panic only when an allocation fails.
      if (error instanceof WebAssembly.RuntimeError && /unreachable/i.test(error.message)) {
        return mishap("limit", "the compiler has run out of memory", USE_THE_COMMAND);
      }
      // Each engine has its own words, and the module's own stack ends at address 0.
      if (/call stack|recursion|out of bounds/i.test(String(error))) {
        const message = "the browser's stack has overflowed, as the program nests too deeply";
        return mishap("limit", message, USE_THE_COMMAND);
      }
    }
    const message = `the compiler has crashed: ${this.#panic ?? String(error)}`;
    return mishap("bug", message, "this is a bug in `fgj`; please report it with a shared link");
  }

  #bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.#exports.memory.buffer, address >>> 0, length);
  }

  #text(address: number, length: number): string {
    return new TextDecoder().decode(this.#bytes(address, length));
  }
}
