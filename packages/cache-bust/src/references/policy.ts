/**
 * Where a Content Security Policy would need the hash of a new inline script: after the name of the directive that
 * governs scripts. Nothing if the policy allows all inline scripts, or no scripts at all.
 */
export function inlineScriptSlot(policy: string): number | undefined {
  const directive = ["script-src-elem", "script-src", "default-src"]
    .map((name) => new RegExp(String.raw`((?<![\w-])${name})(?![\w-])([^;\n]*)`, "i").exec(policy))
    .find(Boolean);
  if (!directive) return undefined;
  const [, name = "", sources = ""] = directive;
  // A hash, a nonce or 'strict-dynamic' switches 'unsafe-inline' off.
  const allowsAll = /'unsafe-inline'/i.test(sources) && !/'(?:sha\d+-|nonce-|strict-dynamic)/i.test(sources);
  return allowsAll || /^\s*'none'\W*$/i.test(sources) ? undefined : directive.index + name.length;
}
