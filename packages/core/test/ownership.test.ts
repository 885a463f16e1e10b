import { chmodSync, chownSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { replaceFile } from "../src/write.ts";
import { snapshot, tempFolder } from "../testing/folder.ts";
import { testWith } from "../testing/judges.ts";

const [OWNER, DEPLOY, SERVER] = [4001, 4002, 4003];
const testAsRoot = testWith(["root, to act as other users", process.getuid?.() === 0]);

/** A site that belongs to OWNER, and that the server reads through its group. */
function site() {
  const folder = tempFolder({ "a.html": "old" });
  for (const [path, mode] of [
    [folder, 0o777],
    [join(folder, "a.html"), 0o640],
  ]) {
    chownSync(path, OWNER, SERVER);
    chmodSync(path, mode);
  }
  return folder;
}

function asDeploy(groups, work) {
  const before = process.getgroups();
  process.setgroups(groups);
  process.setegid(DEPLOY);
  process.seteuid(DEPLOY);
  try {
    work();
  } finally {
    process.seteuid(0);
    process.setegid(0);
    process.setgroups(before);
  }
}

testAsRoot("a rewritten file keeps its group where it cannot keep its owner", () => {
  const page = join(site(), "a.html");
  asDeploy([SERVER], () => replaceFile(page, "new"));
  expect(statSync(page)).toMatchObject({ uid: DEPLOY, gid: SERVER, mode: 0o100640 });
});

testAsRoot("a copy takes the group and mode of its original, and any other new file the group of its folder", () => {
  const folder = site();
  asDeploy([SERVER], () => {
    replaceFile(join(folder, "a.html.br"), "copy", { like: statSync(join(folder, "a.html")) });
    replaceFile(join(folder, "tags/x/index.html"), "new");
  });
  expect(statSync(join(folder, "a.html.br"))).toMatchObject({ gid: SERVER, mode: 0o100640 });
  for (const path of ["tags", "tags/x", "tags/x/index.html"]) expect(statSync(join(folder, path)).gid).toBe(SERVER);
});

testAsRoot("a file is left as it is if its group would lose the right to read it", () => {
  const folder = site();
  expect(() => asDeploy([], () => replaceFile(join(folder, "a.html"), "new"))).toThrow("group (4003) cannot be kept");
  expect(snapshot(folder)).toEqual({ "a.html": "old" });
  chmodSync(join(folder, "a.html"), 0o644);
  asDeploy([], () => replaceFile(join(folder, "a.html"), "new"));
  expect(snapshot(folder)).toEqual({ "a.html": "new" });
});
