import { createReadStream } from "node:fs";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream/promises";
import { lookup } from "mrmime";
import type { Site } from "./site.ts";

/** No charset is sent, so that a page's own declaration decides. */
function contentType(path: string): string {
  return lookup(path) ?? (/\.ico$/i.test(path) ? "image/x-icon" : "application/octet-stream");
}

/** Answers as GitHub Pages does. A folder is redirected to its URL with a final slash, on which relative URLs depend. */
export async function serveFile(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  // One tab opens both versions of a site under the same URLs.
  response.setHeader("cache-control", "no-store");
  const refuse = (status: number): void =>
    void response.writeHead(status, { "content-type": "text/plain" }).end(String(status));
  if (request.method !== "GET" && request.method !== "HEAD") return refuse(405);
  try {
    // A request to a proxy has the whole URL, and any other just the path.
    const url = new URL(request.url?.startsWith("/") ? site.origin + request.url : (request.url ?? ""));
    const path = site.pathOf(url.href);
    const file = path === undefined ? undefined : site.fileFor(path);
    const content = file && site.contentOf(file);
    if (!file || !content) return refuse(404);
    if (file !== path && file !== `${path}.html` && !url.pathname.endsWith("/"))
      return void response.writeHead(302, { location: `${url.pathname}/${url.search}` }).end();
    response.setHeader("content-type", contentType(file));
    if (typeof content === "string") await pipeline(createReadStream(content), response);
    else response.end(await content());
  } catch {
    if (!response.headersSent) refuse(500);
  }
}

export interface Listening {
  /** With no final slash. */
  url: string;
  close(): void;
}

export async function listenOnLoopback(server: Server): Promise<Listening> {
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
