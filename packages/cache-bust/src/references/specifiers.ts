/** Whether a module specifier is a URL. Any other is bare, and means what an import map says. */
export function isUrlLike(specifier: string): boolean {
  return /^\.{0,2}\//.test(specifier) || URL.canParse(specifier);
}
