/** Names that browsers, crawlers, readers and servers look for, or remember. Each is a pattern for a whole file name. */
const FIXED = [
  /.*\.(?:[sx]?html?|php|aspx?|jsp|cgi)/,
  /.*\.(?:rss|atom)/,
  /(?:feed|rss|atom)\.(?:xml|json)|index\.xml/,
  /.*sitemap.*\.(?:xml|txt)/,
  /favicon\.ico|apple-touch-icon.*|robots\.txt|browserconfig\.xml/,
  /.*\.webmanifest|manifest\.json/,
  // A precompressed copy belongs to the name before its ending.
  /.*\.(?:br|gz|zst)/,
];

const FIXED_PATH = new RegExp(
  `(?:^|/)(?:${FIXED.map(({ source }) => source).join("|")})$`.replaceAll(".*", "[^/]*"),
  "i",
);

export function isServiceWorkerName(path: string): boolean {
  return /(?:^|\/)(?:sw|service-worker)\.js$/.test(path);
}

export function hasFixedName(path: string): boolean {
  return FIXED_PATH.test(path) || isServiceWorkerName(path) || /(?:^|\/)\.well-known\//.test(path);
}
