import { type Diagnostic, ToolError } from "@tools/core/diagnostics";

/** Whether a path with `/` names something below a folder, on every system. */
export function isBelow(path: string): boolean {
  return path.split("/").every((name) => !/^\.{0,2}$|[\\\0]/.test(name));
}

/** The path below the output that a setting names. */
export function pathInside(setting: string, key: string, place: Pick<Diagnostic, "file" | "line">): string {
  const names = setting.split("/").filter((name) => name !== "" && name !== ".");
  const path = names.join("/");
  if (isBelow(path)) return path;
  const cause = `${key} is "${setting}", which is not a path inside the site`;
  throw new ToolError({ ...place, cause, remedy: 'Give a name, with no ".." or "\\" in it.' });
}
