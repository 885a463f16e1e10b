import { createServer, type RequestListener } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import type { Duplex } from "node:stream";
import { createCertificate } from "./certificate.ts";
import type { Site } from "./site.ts";
import { type Listening, listenOnLoopback, serveFile } from "./static-host.ts";

/** An empty page on the site's origin. */
export const BLANK_PATH = "/.well-known/verify-blank";

const originOf = (url: string): string | undefined => (URL.canParse(url) ? new URL(url).origin : undefined);

/**
 * An HTTP proxy that forwards nothing: it answers for the site's origin itself, and refuses every other. Pages thus
 * open at their real address, which is the same before and after, and workers and WebSockets have no other way out.
 */
export async function startProxy(currentSite: () => Site): Promise<Listening> {
  const answer: RequestListener = (request, response) => {
    if (request.url?.endsWith(BLANK_PATH)) response.writeHead(200, { "content-type": "text/html" }).end();
    else void serveFile(currentSite(), request, response);
  };
  const https = createHttpsServer(createCertificate(), answer);
  const tunnels = new Set<Duplex>();
  const proxy = createServer((request, response) => {
    if (originOf(request.url ?? "") === currentSite().origin) answer(request, response);
    else response.writeHead(403).end();
  });
  // On a busy machine the browser may send a request just as an idle connection times out.
  proxy.keepAliveTimeout = 0;
  https.keepAliveTimeout = 0;
  proxy.on("connect", (request, socket) => {
    tunnels.add(socket);
    socket.on("error", () => socket.destroy()).on("close", () => tunnels.delete(socket));
    if (originOf(`https://${request.url}`) !== currentSite().origin)
      return void socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    https.emit("connection", socket);
  });
  const { url, close } = await listenOnLoopback(proxy);
  return {
    url,
    close() {
      close();
      for (const socket of tunnels) socket.destroy();
    },
  };
}
