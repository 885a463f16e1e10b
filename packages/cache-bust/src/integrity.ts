/** Weakest first. */
export const SRI_ALGORITHMS = ["sha256", "sha384", "sha512"] as const;

export type SriAlgorithm = (typeof SRI_ALGORITHMS)[number];

/** The base64 digest of one file in any algorithm. */
export type Digests = (algorithm: SriAlgorithm) => string;

const HASH_EXPRESSION = /(?<!\S)(sha256|sha384|sha512)-([^\s?]*)/gi;

/** The algorithms that the option asks for, each once. */
export function chooseAlgorithms(option: SriAlgorithm | readonly SriAlgorithm[] = []): SriAlgorithm[] {
  const chosen = [...new Set([option].flat())];
  return chosen.length > 0 ? chosen : ["sha384"];
}

function parseIntegrity(value: string): { algorithm: SriAlgorithm; digest: string }[] {
  return [...value.matchAll(HASH_EXPRESSION)].map(([, algorithm = "", digest = ""]) => ({
    algorithm: algorithm.toLowerCase() as SriAlgorithm,
    // Browsers also take base64url, and need no padding.
    digest: Buffer.from(digest, "base64").toString("base64"),
  }));
}

/** The algorithms that an `integrity` value uses, or else the default. */
export function algorithmsIn(value: string): SriAlgorithm[] {
  return chooseAlgorithms(parseIntegrity(value).map(({ algorithm }) => algorithm));
}

export function formatIntegrity(algorithms: readonly SriAlgorithm[], digests: Digests): string {
  return algorithms.map((algorithm) => `${algorithm}-${digests(algorithm)}`).join(" ");
}

/** As in a browser, only the strongest algorithm counts. A value with no hash in it is wrong, since it checks nothing. */
export function integrityHolds(value: string, digests: Digests): boolean {
  const hashes = parseIntegrity(value);
  const strongest = SRI_ALGORITHMS.findLast((known) => hashes.some(({ algorithm }) => algorithm === known));
  return hashes.some(({ algorithm, digest }) => algorithm === strongest && digest === digests(algorithm));
}
