import { createRequire } from "node:module";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { run, runTool } from "@tools/core/testing/run";
import { expect, test } from "vitest";

const HASHMARK = createRequire(import.meta.url).resolve("hashmark/bin/hashmark");

const FILES = {
  "top.js": "top",
  "dist/css/a.css": "a",
  "dist/css/b.min.css": "b",
  "dist/css/.hidden.css": "hidden",
  "dist/js/café 1.js": Buffer.from([0, 255, 13, 10]),
  "dist/js/lib/LICENSE": "",
  "dist/map.json": '{"old.js":"old-1.js","css/a.css":"css/a-0.css"}',
};

/** hashmark lists files in the order that they happen to finish. */
const unordered = (json) => json && Object.entries(JSON.parse(json)).sort();

test.each([
  "-r -l 8 dist/css/a.css dist/css/b.min.css dist/css/{name}-{hash}.css",
  "dist/css/*.css {dir}/{name}.{hash}{ext}",
  "-d md5 -l 0 dist/**/*.{js,css} top.js out/{hash}-{base}",
  "--digest sha512 --length 5 --cwd dist js/lib/* ../out/{dir}/{name}{ext}.{hash}",
  "-c dist -l 4 -m map.json css/a.css {dir}/{name}-{hash}{ext}",
  "-s -l 4 --asset-map new.json ./top.js {root}{name}/{name}-{hash}{ext}",
  "-l 8 stdin.{hash}.js",
  "-l 8 -n dist/js/app.js {dir}/{name}-{hash}{ext}",
  "-l 8 -c dist -n app.js {name}-{hash}{ext}",
])("agrees with hashmark 5 on %s", async (line) => {
  const args = line.split(" ");
  const [ours, theirs] = [tempFolder(FILES), tempFolder(FILES)];
  const [actual, expected] = await Promise.all([
    runTool("cache-bust", args, { cwd: ours, input: "piped" }),
    run([process.execPath, HASHMARK, ...args], { cwd: theirs, input: "piped" }),
  ]);
  expect([actual.status, actual.stderr, expected.status]).toEqual([0, "", 0]);
  expect(unordered(actual.stdout)).toEqual(unordered(expected.stdout));
  expect(actual.stdout).toHaveLength(expected.stdout.length);
  expect(snapshot(ours)).toEqual(snapshot(theirs));
});

const PATTERN = "{dir}/{name}-{hash}{ext}";

test("a top-level file stays at the top, and one that carries its own hash is left alone", async () => {
  const cwd = tempFolder({ "a.js": "a", "sub/b.js": "b" });
  const args = ["-l", "4", "-m", "map.json", "*", PATTERN];
  const first = await runTool("cache-bust", args, { cwd });
  expect(first.stdout).toBe('{"a.js":"a-ca97.js"}');
  const files = snapshot(cwd);
  expect(Object.keys(files)).toEqual(["a-ca97.js", "a.js", "map.json", "sub/b.js"]);
  expect((await runTool("cache-bust", args, { cwd })).stdout).toBe(first.stdout);
  expect(snapshot(cwd)).toEqual(files);
});

test.each([
  ["no match", ["*.png", PATTERN], 1, "no file matches"],
  ["a missing file", ["gone.js", PATTERN], 1, "gone.js: no such file"],
  ["two files on one name", ["-r", "-l", "1", "a.js", "sub/a.js", "{name}-{hash}{ext}"], 1, "would land on a-c.js"],
  ["a damaged map", ["-r", "-m", "a.js", "sub/a.js", PATTERN], 1, "not a JSON object"],
  ["an unknown digest", ["-d", "crc", "a.js", PATTERN], 2, 'unknown digest "crc"'],
  ["a flag of the other form", ["--sri", "a.js", PATTERN], 2, "--sri is for a whole site"],
])("%s is an error, and nothing changes", async (_, args, status, message) => {
  // The SHA-256 of each begins with "c".
  const files = { "a.js": "a", "sub/a.js": "24" };
  const cwd = tempFolder(files);
  expect(await runTool("cache-bust", args, { cwd })).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
  expect(snapshot(cwd)).toEqual(files);
});
