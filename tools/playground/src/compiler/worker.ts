// A worker, which replies to one request at a time. Each comes with the compiled module.

import { Instance } from "./instance";
import type { Request } from "./protocol";

export interface Message {
  module: WebAssembly.Module;
  request: Request;
}

let instance: Instance | null = null;

addEventListener("message", ({ data }: MessageEvent<Message>) => {
  instance ??= new Instance(data.module);
  postMessage(instance.reply(data.request));
  if (instance.isSpent) instance = null;
});
