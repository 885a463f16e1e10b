import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { createServer } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { testWith } from "@tools/core/testing/judges";
import { findProgram } from "@tools/core/testing/programs";
import { start } from "@tools/core/testing/run";
import { expect, onTestFinished } from "vitest";
import { prose, siteOf } from "./site.ts";

const MODULE = "/usr/lib/nginx/modules/ngx_http_brotli_static_module.so";
const DECODERS = { br: brotliDecompressSync, gzip: gunzipSync, identity: (bytes) => bytes };

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Serves the folder `public` of the site on loopback until the test ends. */
async function startNginx(site) {
  const port = await freePort();
  const temps = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path temp;`);
  const config = `load_module ${MODULE}; daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http {
      access_log off; ${temps.join(" ")}
      server { listen 127.0.0.1:${port}; root public; gzip_static on; brotli_static on; }
    }`;
  writeFileSync(site.at("nginx.conf"), config);
  const { child, ended } = start([findProgram("nginx"), "-p", site.folder, "-c", "nginx.conf"]);
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  // nginx writes this file once it listens.
  while (!existsSync(site.at("nginx.pid"))) {
    if (child.exitCode !== null) throw new Error((await ended).stderr);
    await setTimeout(20);
  }
  return async (path, accepted) => {
    const request = get({ host: "127.0.0.1", port, path, agent: false, headers: { "accept-encoding": accepted } });
    const [response] = await once(request, "response");
    const { "content-encoding": encoding = "identity", "last-modified": modified } = response.headers;
    return { encoding, modified, text: DECODERS[encoding](await buffer(response)).toString() };
  };
}

testWith("nginx", ["nginx's brotli_static module", existsSync(MODULE)])(
  "a client of nginx gets the source's bytes, also after edits",
  async () => {
    const site = siteOf({ "public/index.html": "" });
    const fetchPage = await startNginx(site);
    for (const text of [prose(5000), prose(5000, 2), "ok"]) {
      writeFileSync(site.at("public/index.html"), text);
      expect((await site.cli(["public"])).status).toBe(0);
      const { modified } = await fetchPage("/", "identity");
      for (const accepted of ["br", "gzip", "identity"]) {
        const encoding = text === "ok" ? "identity" : accepted;
        expect(await fetchPage("/", accepted)).toEqual({ encoding, modified, text });
      }
    }
  },
);
