export const page = (body, head = "") =>
  `<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Page</title>${head}<body>${body}`;

export const image = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="9"></svg>`;

/** cache-bust's record of hashed copies, given each original and its one copy. */
export const record = (copies) => ({
  ".cache-bust.json": JSON.stringify({
    version: 1,
    assets: Object.fromEntries(Object.entries(copies).map(([original, copy]) => [original, [copy].flat()])),
  }),
});
