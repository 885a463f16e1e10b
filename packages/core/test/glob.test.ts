import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join, normalize } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseGlob } from "../src/glob.ts";
import { walk } from "../src/walk.ts";
import { tempFolder } from "../testing/folder.ts";
import { testWith } from "../testing/judges.ts";
import { runTool } from "../testing/run.ts";

/** Makes empty files and works in `cwd` among them. */
function among(paths, cwd = ".") {
  const before = process.cwd();
  const folder = tempFolder(Object.fromEntries(paths.map((path) => [path, ""])));
  process.chdir(join(folder, cwd));
  onTestFinished(() => process.chdir(before));
  return folder;
}

const found = async (paths, exclude) => (await walk(paths, { exclude })).files.map(({ path }) => path).sort();

describe("beside bash", () => {
  const FOLDERS = ["src", ".hid", "(shop)", "[slug]", "[...all]", "@modal", "s"];
  const NAMES = ["a.js", "b.test.js", ".c.md", "+page.ts", "é😀.js", "10"];
  const folders = [
    "",
    ...FOLDERS.flatMap((outer) => [outer, ...FOLDERS.slice(0, 4).map((inner) => `${outer}/${inner}`)]),
  ];
  const FILES = folders.flatMap((folder) => NAMES.map((name) => join("top", folder, name))).sort();

  const folderGlob = fc.constantFrom(
    ...[
      "src",
      "(shop)",
      "\\[slug\\]",
      "\\[...all\\]",
      "@modal",
      "[(]shop[)]",
      "[[]slug]",
      "*",
      "**",
      "**",
      "?",
      "s*",
      ".h*",
      "[!s]*",
      "[r-t]",
    ],
    ...["(*)", "@(src|s)", "!(src)", "+([a-z])", "?(.)hid", "{src,@modal}", "{,src}", "{**,s}", "{src/*,.hid}", "."],
  );
  const stem = fc.constantFrom(
    ..."* * a ? ?? [a-b] [^a]* [[:alpha:]] .c* +* !(*.test) {a,b.test} *(a|b|.test) {8..11}".split(" "),
  );
  const ending = fc.constantFrom("", "*", ".js", ".{js,md}", ".@(ts|md)", ".[jt]s", ".!(js)");
  const last = fc.oneof(
    fc.tuple(stem, ending).map((parts) => parts.join("")),
    fc.constantFrom("**", "*/", "src/**", "**/", "{.,a.js}"),
  );
  const plain = fc
    .tuple(fc.array(folderGlob, { maxLength: 2 }), last)
    .map(([above, name]) => [...above, name].join("/"));
  const glob = fc
    .oneof(
      plain,
      fc.tuple(plain, plain).map(([a, b]) => `{${a},${b}}`),
    )
    .map((text) => `top/${text}`);

  /** For each glob, the files that bash names, or that lie in a folder that it names. */
  function askBash(globs) {
    // Bash needs bare parentheses quoted on a command line, though they mean nothing in a glob.
    const quote = (text) => text.replace(/\((?:shop|\*)\)|\[[()]\]/g, (bare) => bare.replace(/[()]/g, "\\$&"));
    const lines = globs.map((text) => `echo ${quote(text)}`);
    const options = ["globstar", "dotglob", "extglob", "nullglob"].flatMap((name) => ["-O", name]);
    const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8" };
    const input = lines.join("\n");
    const answers = execFileSync("bash", ["--norc", ...options], { input, env, encoding: "utf8", maxBuffer: 1e8 });
    return answers.split("\n").map((answer) => {
      const named = answer.split(" ").map((path) => normalize(path));
      return FILES.filter((file) => named.some((path) => file === path || file.startsWith(join(path, "/"))));
    });
  }

  testWith("bash")("a glob finds what bash finds, and --exclude leaves out the same", async () => {
    const folder = among(FILES);
    const globs = ["top/{**/*.js,*.md}", "top/(shop)/*.ts", ...fc.sample(glob, { seed: 1, numRuns: 300 })];
    const answers = askBash(globs);
    expect(answers.filter((files) => files.length > 0).length).toBeGreaterThan(200);
    for (const [index, text] of globs.entries()) {
      expect(await found([text]), text).toEqual(answers[index]);
      const spelling = index % 2 === 0 ? text : `${folder}/${text}`;
      expect(await found(["top"], [spelling]), spelling).toEqual(
        FILES.filter((file) => !answers[index].includes(file)),
      );
    }
  });
});

describe("beyond bash", () => {
  const ROUTES = ["[slug]/a.ts", "[...all]/a.ts", "[[...lang]]/a.ts", "[id=int].ts", "(.)photo/a.ts", "b.js", "c.md"];

  test.each([
    ["app/[slug]/*.ts", ["[slug]/a.ts"]],
    ["app/**/[...all]/*", ["[...all]/a.ts"]],
    ["app/[[...lang]]/**", ["[[...lang]]/a.ts"]],
    ["app/[id=int].[jt]s", ["[id=int].ts"]],
    ["app/{[slug],(.)photo}/a.ts", ["(.)photo/a.ts", "[slug]/a.ts"]],
    ["app/*.(js|md)", ["b.js", "c.md"]],
  ])("%s matches %j, as a path and in --exclude", async (glob, expected) => {
    among(ROUTES.map((path) => `app/${path}`));
    const matching = expected.map((path) => `app/${path}`);
    expect(await found([glob])).toEqual(matching);
    expect([...(await found(["app"], [glob])), ...matching].sort()).toEqual(await found(["app"]));
  });

  test("a path that ends in **.js looks in subfolders", async () => {
    among(["src/a.js", "src/d/b.js", "src/d/c.md"]);
    expect(await found(["src/**.js"])).toEqual(["src/a.js", "src/d/b.js"]);
  });
});

test("braces may lead out of the base", async () => {
  const folder = among(["site/src/a", "site/other/b", "lib/c", "far/d"], "site");
  expect(await found([`{src,../lib,${folder}/far}/*`])).toEqual(["../far/d", "../lib/c", "../site/src/a"]);
  expect(await found(["src/{a,../other/b,../../site/src/a}"])).toHaveLength(2);
});

// checksame's names, and so its hashes, start at the base.
test.each([
  ["src/**/*.js", "src"],
  ["./*.js", "."],
  ["/*.js", "/"],
  ["../a/*", "../a"],
  ["src/a{b,c}", "src"],
  ["{src/a,src/b}/*", "."],
  ["src/{a,b}/*", "src"],
  ["src/**", "src"],
  ["src/*/", "src"],
  ["app/[slug]/*", "app"],
  ["app/\\[slug\\]/*", "app/[slug]"],
  ["app/[(]shop[)]/*", "app"],
  ["app/@modal/*", "app/@modal"],
])("the base of %s is %s", (glob, base) => {
  expect(parseGlob(glob)).toMatchObject({ base });
});

test.each(["app/(shop)/page.tsx", "a/{x}", "!src", "a+b@c", "missing/", "missing/..", "/a/./b"])(
  "%s is no glob",
  (path) => {
    expect(parseGlob(path)).toBeUndefined();
  },
);

test.each([[["{src,lib}/**"]], [[".", "--exclude", "locked/"]], [[".", "--exclude", "locked/**"]]])(
  "%j does not read a folder that cannot count",
  async (args) => {
    const cwd = among(["src/a", "locked/b"]);
    chmodSync("locked", 0);
    expect(await runTool("checksame", args, { cwd, unprivileged: true })).toMatchObject({ status: 0, stderr: "" });
  },
);

describe("--exclude", () => {
  test("a trailing / spares a file of that name", async () => {
    among(["build/a", "scripts/build"]);
    expect(await found(["."], ["build/"])).toEqual(["scripts/build"]);
  });

  test("never matches through the folders that hold the project", async () => {
    const folder = among(["app/site/a", "app/site/app/b"], "app/site");
    for (const root of [".", process.cwd()]) {
      expect(await found([root], ["**/app/**", folder, `${folder}/app/site/**/b`])).toEqual([join(root, "a")]);
    }
  });

  test("matches the same files however the folder is spelled", async () => {
    among(["here/src/a", "here/src/b"], "here");
    for (const root of ["src", "../here/src", join(process.cwd(), "src")]) {
      expect(await found([root], ["src/a"])).toEqual([join(root, "b")]);
    }
  });

  test("may name the working directory when a folder above it is given", async () => {
    among(["here/a", "b"], "here");
    expect(await found([".."], [process.cwd()])).toEqual(["../b"]);
  });

  test("**/ may match the name of a folder given from afar", async () => {
    const folder = among(["here/a", "src/gen/b", "src/c"], "here");
    expect(await found([join(folder, "src")], ["**/src/gen"])).toEqual([join(folder, "src/c")]);
  });
});
