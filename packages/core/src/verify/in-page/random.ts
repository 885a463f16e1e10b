/// <reference lib="dom" />

/** Makes the page's random numbers the same in each load that has the same seed. */
export function seedRandom(seed: number): void {
  let count = seed * 2 ** 24;
  /** A counter, scrambled by multiplying and shifting. */
  const random = (): number => {
    let bits = Math.imul(++count, 0x9e3779b1);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  Math.random = random;
  crypto.getRandomValues = (array) => {
    if (array) {
      const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
      for (let at = 0; at < bytes.length; at++) bytes[at] = random() * 256;
    }
    return array;
  };
  const digit = (): string => Math.floor(random() * 16).toString(16);
  if (isSecureContext)
    crypto.randomUUID = () =>
      "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, digit) as ReturnType<Crypto["randomUUID"]>;
}
