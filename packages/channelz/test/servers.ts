// Runs Debian's web servers on loopback, with the configurations that docs/recipes.md prints.
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { tempFolder } from "@tools/core/testing/folder";
import { findProgram } from "@tools/core/testing/programs";
import { start } from "@tools/core/testing/run";
import { onTestFinished } from "vitest";

const RECIPES = readFileSync(new URL("../../../docs/recipes.md", import.meta.url), "utf8");
const BROTLI_MODULE = "/usr/lib/nginx/modules/ngx_http_brotli_static_module.so";

const nginx = {
  language: "nginx",
  errorPage: "error_page 404 /404.html;",
  needs: ["nginx", ["nginx's brotli_static module", existsSync(BROTLI_MODULE)]],
  command: (folder, config) => [findProgram("nginx"), "-p", folder, "-c", config],
  // `gzip on` is Debian's default.
  config: (recipe) => `load_module ${BROTLI_MODULE};
    daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http {
      ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path temp;`).join(" ")}
      access_log off; include /etc/nginx/mime.types; default_type application/octet-stream; gzip on;
      ${recipe}
    }`,
};

const caddy = {
  language: "caddyfile",
  errorPage: "handle_errors {\n rewrite * /404.html\n file_server\n }",
  needs: ["caddy"],
  command: (_, config) => [findProgram("caddy"), "run", "--adapter", "caddyfile", "--config", config],
  config: (recipe) => `{\n admin off\n}\n${recipe}`,
};

const DEBIAN_MODULES = [
  "mpm_event",
  "alias",
  "authz_core",
  "filter",
  "deflate",
  "dir",
  "mime",
  "negotiation",
  "setenvif",
];

const apache = (options) => ({
  language: "apache",
  errorPage: "ErrorDocument 404 /404.html",
  needs: ["apache2"],
  command: (folder, config) => [findProgram("apache2"), "-X", "-d", folder, "-f", config],
  config: (recipe) => `ServerName localhost
    PidFile apache.pid
    DefaultRuntimeDir .
    ErrorLog "|/bin/cat"
    User www-data
    Group www-data
    ${[...DEBIAN_MODULES, "rewrite", "headers"].map((name) => `Include /etc/apache2/mods-available/${name}.load`).join("\n")}
    ${["deflate", "dir", "mime", "negotiation"].map((name) => `Include /etc/apache2/mods-available/${name}.conf`).join("\n")}
    <Directory />
      Options ${options}
      Require all denied
    </Directory>
    ${recipe}`,
});

export const SERVERS = { nginx, Caddy: caddy, Apache: apache("None"), "Apache with MultiViews": apache("MultiViews") };

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function isListening(port) {
  const socket = connect(port, "127.0.0.1");
  try {
    await once(socket, "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** Serves `root` until the test ends, and returns a function that requests a path. `edit` changes the recipe first. */
export async function serve(server, root, edit = (recipe) => recipe) {
  const port = await freePort();
  const folder = tempFolder();
  const [, printed] = new RegExp(`^\`\`\`${server.language}\n(.*?)^\`\`\``, "ms").exec(RECIPES);
  const recipe = edit(printed).replaceAll(":8080", `:${port}`).replaceAll("/srv/site", root);
  writeFileSync(join(folder, "config"), server.config(recipe));
  // Apache will not serve as root.
  chmodSync(root, 0o755);
  const env = { XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  const { child, ended } = start(server.command(folder, join(folder, "config")), { env });
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
  });
  while (!(await isListening(port))) {
    if (child.exitCode !== null) throw new Error((await ended).stderr);
    await setTimeout(20);
  }
  return async (path, headers = {}) => {
    const [response] = await once(get({ host: "127.0.0.1", port, path, headers, agent: false }), "response");
    return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
  };
}
