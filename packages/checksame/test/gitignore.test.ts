import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { manifest } from "../src/index.ts";
import { builder, projectOf } from "./project.ts";

const gitTest = testWith("git");
let home = "";

// Neither git nor checksame may see the settings of whoever runs the tests.
beforeEach(() => {
  home = tempFolder({ ".gitconfig": "[user]\nname = Test\nemail = test@example.com\n[protocol.file]\nallow = always" });
  const env = { HOME: home, XDG_CONFIG_HOME: undefined, GIT_CONFIG_NOSYSTEM: "1", GIT_CONFIG_GLOBAL: undefined };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
});
afterEach(() => vi.unstubAllEnvs());

const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8", stdio: "pipe" });
const listedByGit = (cwd) => git(cwd, "ls-files", "-zco", "--exclude-standard").split("\0").slice(0, -1).sort();
const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));

async function listed(...paths) {
  const { entries, errors } = await manifest(paths, { gitignore: true, jobs: 1 });
  expect(errors.filter(({ cause }) => cause !== "found no files to hash")).toEqual([]);
  return entries.map(({ path }) => path).sort();
}

function repository(files, ...initFlags) {
  const project = projectOf(files);
  git(project.folder, "init", "--template=", ...initFlags);
  return project;
}

describe("beside git", () => {
  const FOLDERS = ["", "a/", "a/b/", "a/b/a/", "b/", "[id]/", "[id]/b/", "voilà/"];
  const NAMES = ["x.log", "Z.LOG", "y.js", "c", "é.js", "#x", "!x", "sp ", "à"];
  const FILES = FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name));
  const segment = fc.constantFrom(
    ...["a", "b", "c", "*", "*", "**", "*.log", "*.js", "?.js", "??.js", "[a-c]", "[!a]", "[[:upper:]]*", "x.log"],
    ...["\\[id\\]", "[id]", "\\#x", "#x", "\\!x", "sp\\ ", "sp ", "à", "voilà", "{a,b}", " a"],
  );
  const rule = fc
    .tuple(
      fc.constantFrom("", "", "!"),
      fc.constantFrom("", "", "/"),
      fc.oneof(
        segment,
        fc.array(segment, { minLength: 2, maxLength: 3 }).map((segments) => segments.join("/")),
      ),
      fc.constantFrom("", "", "", "/", "  ", "\r"),
    )
    .map((parts) => parts.join(""));
  const ruleFile = fc
    .tuple(fc.constantFrom("", "", "\ufeff"), fc.array(rule, { maxLength: 5 }))
    .map(([mark, rules]) => mark + rules.join("\n"));
  const RULE_FILES = [...["", "a/", "a/b/", "[id]/"].map((folder) => `${folder}.gitignore`), ".git/info/exclude"];

  gitTest("the same files count, whatever the rules and whichever files are tracked", async () => {
    const { folder, at } = repository(empty(...FILES));
    const property = fc.asyncProperty(
      fc.array(ruleFile, { minLength: 6, maxLength: 6 }),
      fc.subarray(FILES, { maxLength: 3 }),
      fc.constantFrom("2", "4"),
      fc.constantFrom(false, false, true),
      async ([usersRules, ...texts], tracked, version, ignoreCase) => {
        writeFiles(home, { ".config/git/ignore": usersRules });
        writeFiles(folder, Object.fromEntries(RULE_FILES.map((file, index) => [file, texts[index]])));
        writeFileSync(at(".git/config"), `[core]\nignoreCase = ${ignoreCase}\n[index]\nversion = ${version}`);
        rmSync(at(".git/index"), { force: true });
        git(folder, "update-index", "--add", "--", ...tracked);
        expect(await listed(folder)).toEqual(listedByGit(folder));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  gitTest("the rules of the folders above the one given apply", async () => {
    const files = { ".gitignore": "*.log\n/apps/web/dist", "apps/.gitignore": "!keep.log\nweb/tmp/" };
    const { at } = repository({
      ...files,
      ...empty(...["a", "a.log", "keep.log", "dist/a", "tmp/a"].map((name) => `apps/web/${name}`)),
    });
    expect(await listed(at("apps/web"))).toEqual(["a", "keep.log"]);
    expect(listedByGit(at("apps/web"))).toEqual(["a", "keep.log"]);
  });

  gitTest("core.excludesFile applies", async () => {
    const { folder } = repository(empty("a", "a.swp"));
    writeFiles(home, { ignored: "*.swp" });
    git(folder, "config", "--global", "core.excludesFile", "~/ignored");
    expect([await listed(folder), listedByGit(folder)]).toEqual([["a"], ["a"]]);
  });

  for (const [kind, initFlags, ...commands] of [
    ["with a file that is only intended to be added", [], ["add", "-Nf", "dist/intended"]],
    ["that is split", [], ["update-index", "--split-index"], ["add", "-f", "dist/intended"]],
    ["of SHA-256 ids", ["--object-format=sha256"]],
  ]) {
    gitTest(`tracked files are found in an index ${kind}`, async () => {
      const { folder } = repository(
        { ".gitignore": "dist", ...empty("dist/a", "dist/intended", "dist/z") },
        ...initFlags,
      );
      for (const command of [["add", "-f", ".gitignore", "dist/z"], ...commands]) git(folder, ...command);
      expect(await listed(folder)).toEqual(listedByGit(folder));
      expect(await listed(folder)).toContain("dist/z");
    });
  }

  gitTest("a linked worktree has its own index, and the main one's info/exclude", async () => {
    const { folder } = repository({ a: "", ".git/info/exclude": "*.log" });
    const linked = join(tempFolder(), "linked");
    for (const command of [
      ["add", "a"],
      ["commit", "-m", "a"],
      ["worktree", "add", linked],
    ])
      git(folder, ...command);
    writeFiles(linked, empty("tracked.log", "other.log"));
    git(linked, "add", "-f", "tracked.log");
    expect(await listed(linked)).toEqual(["a", "tracked.log"]);
    expect(listedByGit(linked)).toEqual(["a", "tracked.log"]);
  });

  gitTest("the files of a submodule count, by its own rules alone", async () => {
    const theme = repository({ ".gitignore": "*.tmp", ...empty("a.css", "tracked.tmp") }).folder;
    for (const command of [
      ["add", "-f", "."],
      ["commit", "-m", "a"],
    ])
      git(theme, ...command);
    const { folder, at } = repository({ ".gitignore": "*.css\nthemes" });
    git(folder, "submodule", "add", "-f", theme, "themes/one");
    writeFiles(folder, empty("themes/one/new.css", "themes/one/new.tmp", "themes/other"));
    const inside = listedByGit(at("themes/one")).map((path) => `themes/one/${path}`);
    expect(inside).toContain("themes/one/new.css");
    expect(await listed(folder)).toEqual([".gitignore", ".gitmodules", ...inside]);
  });
});

gitTest("a build runs for sources and not for commits, and .git is left as it is", async () => {
  const { folder, at, runs } = builder(".", "--gitignore");
  writeFiles(folder, { ".gitignore": "dist\nnode_modules" });
  for (const command of [["init"], ["add", "."]]) git(folder, ...command);
  expect([await runs(), await runs()]).toEqual([true, false]);
  git(folder, "commit", "-m", "a");
  writeFiles(folder, empty("node_modules/a"));
  const before = snapshot(at(".git"));
  expect(await runs()).toBe(false);
  writeFiles(folder, empty("src/untracked"));
  expect(await runs()).toBe(true);
  expect(snapshot(at(".git"))).toEqual(before);
});

gitTest("tracked files count where git is not installed", async () => {
  const { folder, cli } = repository({ ".gitignore": "*.log", ...empty("tracked.log", "other.log") });
  git(folder, "add", "-f", "tracked.log");
  const { stdout, stderr } = await cli([".", "--gitignore", "--manifest"], { env: { PATH: "" } });
  expect([stdout.replace(/^\w+ +/gm, ""), stderr]).toEqual([".gitignore\ntracked.log\n", ""]);
});

gitTest("a damaged index is an error", async () => {
  const { cli } = repository({ a: "", ".git/index": "DIRC\0\0\0\x02\0\0\0\x09" });
  expect(await cli([".", "--gitignore"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("index"),
  });
});

describe("what the user names", () => {
  const files = {
    ".gitignore": ".env*\n!.env.example\ngenerated\nlogs/*\nnode_modules",
    ...empty(".env", ".env.example", "generated/a.js", "logs/a", "node_modules/p/a.js", "src/a.js"),
  };
  const named = async (more, ...args) => {
    const { entries, warnings } = await repository({ ...files, ...more }).json("--manifest", "--gitignore", ...args);
    return { paths: entries.map(({ path }) => path), warnings };
  };

  for (const [what, args, path] of [
    ["a file", [".", ".env"], ".env"],
    ["an optional file", [".", "--optional", ".env"], ".env"],
    ["a file that a glob without ** matches", [".", ".env*"], ".env"],
    ["a folder", [".", "generated"], "generated/a.js"],
  ]) {
    gitTest(`${what} counts though it is ignored`, async () => {
      expect((await named({}, ...args)).paths).toEqual([path, ".env.example", ".gitignore", "src/a.js"].sort());
    });
  }

  gitTest("a glob does not lead into ignored folders", async () => {
    expect((await named({}, "**/*.js", "*/*.js", "*/")).paths).toEqual(["src/a.js"]);
  });

  gitTest("a link that git does not ignore counts, wherever it leads", async () => {
    const { paths } = await named({ "src/env": { link: "../.env" }, "src/p": { link: "../node_modules/p" } }, "src");
    expect(paths).toEqual(["a.js", "env", "p/a.js"]);
  });

  gitTest("a folder whose files are all ignored gets a warning", async () => {
    expect((await named({}, "src", "logs")).warnings).toMatchObject([{ file: "logs" }]);
  });

  gitTest("a project in a folder that a repository above ignores has only its own rules", async () => {
    const { at } = repository({ ".gitignore": "*", "site/.gitignore": "dist", ...empty("site/src/a", "site/dist/a") });
    expect(await listed(at("site"))).toEqual([".gitignore", "src/a"]);
  });
});

describe("outside a repository", () => {
  test("the .gitignore files from the working directory down apply, and none above it", async () => {
    const { at, cli } = projectOf({
      ".gitignore": "*.js",
      "site/.gitignore": "*.log",
      ...empty("site/src/a.js", "site/src/a.log"),
    });
    const { stdout, stderr } = await cli(["src", "--gitignore", "--manifest"], { cwd: at("site") });
    expect([stdout.slice(66), stderr]).toEqual(["a.js\n", ""]);
  });

  test("having no .gitignore either is a warning", async () => {
    const ended = await projectOf({ a: "" }).cli([".", "--gitignore"]);
    expect(ended).toMatchObject({ status: 0, stderr: expect.stringContaining("no repository or .gitignore") });
  });
});
