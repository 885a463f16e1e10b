import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { testWith } from "@tools/core/testing/judges";
import { run } from "@tools/core/testing/run";
import { expect } from "vitest";

const PYTHON = "/usr/bin/python3";
const succeeds = (command, ...args) => spawnSync(command, args).status === 0;

export const JEKYLL_FEED = ["jekyll-feed", succeeds("gem", "list", "--installed", "--exact", "jekyll-feed")];
export const JEKYLL_ARCHIVES = [
  "jekyll-archives",
  succeeds("gem", "list", "--installed", "--exact", "jekyll-archives"),
];
export const FEEDPARSER = ["Python's feedparser", succeeds(PYTHON, "-c", "import feedparser")];
export const testWithJekyll = testWith("jekyll", JEKYLL_FEED);

export async function output(command, options) {
  const { status, stdout, stderr } = await run(command, { ...options, env: { LC_ALL: "C.UTF-8", ...options?.env } });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Builds each blog into its `_jekyll` folder, and returns the posts of each. */
export async function buildWithJekyll(sources, env) {
  const script = fileURLToPath(new URL("jekyll-posts.rb", import.meta.url));
  const lines = await output(["ruby", script, ...sources], { env });
  return lines.trim().split("\n").map(JSON.parse);
}

/** Runs a Ruby expression on each input, which it knows as `x`. A failure gives null. */
export async function askRuby(expression, inputs, env) {
  const script = `puts JSON.generate(JSON.parse(STDIN.read).map { |x| (${expression}) rescue nil })`;
  const command = ["ruby", "-rjekyll", "-rjson", "-e", script];
  return JSON.parse(await output(command, { input: JSON.stringify(inputs), env }));
}

export async function readAtom(file) {
  const script = `
import feedparser, json, sys
feed = feedparser.parse(open(sys.argv[1], "rb"), sanitize_html=False, resolve_relative_uris=False)
print(json.dumps(feed, default=str))`;
  return JSON.parse(await output([PYTHON, "-c", script, file]));
}
