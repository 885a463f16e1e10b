/** Names that browsers, crawlers, readers and servers look for, or remember. Each is a pattern for a whole file name. */
const FIXED = [
  /.*\.[sx]?html?/,
  /.*\.(?:rss|atom)/,
  /(?:feed|rss|atom)\.(?:xml|json)|index\.xml/,
  /.*sitemap.*\.(?:xml|txt)/,
  /favicon\.ico|apple-touch-icon.*|robots\.txt|browserconfig\.xml/,
  /.*\.webmanifest|manifest\.json/,
  /sw\.js|service-worker\.js/,
  // A precompressed copy belongs to the name before its ending.
  /.*\.(?:br|gz|zst)/,
];

const FIXED_PATH = new RegExp(
  `(?:^|/)(?:${FIXED.map(({ source }) => source).join("|")})$`.replaceAll(".*", "[^/]*"),
  "i",
);

/** Whether a server runs the file, and sends its output in place of its bytes. */
export function runsOnServer(path: string): boolean {
  return /\.(?:php\d?|phtml|aspx?|as[hm]x|axd|cshtml|jspx?|cfml?|f?cgi|pl)$|(?:^|\/)cgi-bin\//i.test(path);
}

/** Whether a host reads the file for headers or redirects. Its rules apply to files by their names. */
export function isHostConfig(path: string): boolean {
  return /(?:^|\/)(?:_headers|_redirects|\.htaccess)$/.test(path);
}

export function hasFixedName(path: string): boolean {
  return FIXED_PATH.test(path) || runsOnServer(path) || /(?:^|\/)\.well-known\//.test(path);
}
