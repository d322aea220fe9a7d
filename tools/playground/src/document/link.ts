// A program in the fragment of an address, which a browser never sends to the server.
//
//   #code=DATA or #example=NAME, and then any of &strict=1, &view=NAME, &method=Class.method
//
// DATA is the text in UTF-8, compressed as zlib and written in base64url. zlib has a checksum, so a
// link that was cut short is never taken for another program.

/** Bytes of text in one link. A short link could otherwise unpack to gigabytes. */
const LONGEST = 4 * 2 ** 20;

export interface Link {
  content: { source: string } | { example: string };
  strict: boolean;
  view: string | null;
  method: string | null;
}

export async function writeLink({ content, strict, view, method }: Link): Promise<string> {
  const fields = new URLSearchParams(
    "example" in content ? content : { code: await pack(content.source) },
  );
  if (strict) fields.set("strict", "1");
  if (view) fields.set("view", view);
  if (method) fields.set("method", method);
  return `#${fields.toString()}`;
}

/** Throws an error whose message is for the user. */
export async function readLink(fragment: string): Promise<Link> {
  const fields = new URLSearchParams(fragment.slice(1));
  const example = fields.get("example");
  return {
    content: example === null ? { source: await unpack(fields.get("code") ?? "") } : { example },
    strict: fields.get("strict") === "1",
    view: fields.get("view"),
    method: fields.get("method"),
  };
}

async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(data: string): Promise<string> {
  let size = 0;
  const limited = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > LONGEST) output.error();
      else output.enqueue(chunk);
    },
  });
  try {
    const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]).stream();
    const bytes = packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limited);
    return await new Response(bytes).text();
  } catch {
    throw new Error(
      size > LONGEST
        ? `The program in this link is larger than ${String(LONGEST / 2 ** 20)} MiB.`
        : "This link is damaged. It may have been cut short when it was copied.",
    );
  }
}
