// Tells a project's own folder, which holds the sources, from the built site that the tools are meant for.

/** The settings of npm, Jekyll and Hexo, Hugo, MkDocs, Pelican and mdBook. */
export const PROJECT_FILES = [
  "package.json",
  "_config.yml",
  "_config.yaml",
  "hugo.toml",
  "hugo.yaml",
  "mkdocs.yml",
  "pelicanconf.py",
  "book.toml",
];

/** Whether the paths are what the shell makes of `*` in a project's folder. They then count as `.` does. */
export function isExpandedProject(paths: ReadonlySet<string>): boolean {
  return paths.size > 1 && PROJECT_FILES.some((name) => paths.has(name));
}
