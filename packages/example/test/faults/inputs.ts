import { createHash } from "node:crypto";

/** Words that differ with the seed and do not compress to nothing. */
function prose(seed, size) {
  const noise = createHash("shake256", { outputLength: 1500 }).update(`${seed}`).digest("hex");
  const block = noise.replace(/.{8}/g, "<b>$&</b>  ");
  return block.repeat(Math.ceil(size / block.length));
}

const numbers = (count) => Array.from({ length: count }, (_, index) => index + 1);

export function site({ count = 4, size = 1 } = {}) {
  const page = (index) => `<!DOCTYPE html>
<html>
  <head>
    <meta charset="utf-8">
    <title>Page ${index}</title>
    <link rel="stylesheet" href="/assets/site.css">
    <script type="module" src="/assets/main.js"></script>
  </head>
  <body>
    <p>${prose(index, size)}</p>
  </body>
</html>
`;
  return {
    ...Object.fromEntries(numbers(count).map((index) => [`site/docs/${index}.html`, page(index)])),
    "site/assets/site.css": '@import "base.css";\n',
    "site/assets/base.css": "body { background: url(dot.svg) }\n",
    "site/assets/dot.svg": '<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg>\n',
    "site/assets/main.js": 'import "./part.js";\n',
    "site/assets/part.js": "export {};\n",
  };
}

export function blog({ count = 4 } = {}) {
  const post = (index) => `---\ntitle: Post ${index}\ntags: [all, only-${index}]\n---\n${prose(index, 1)}\n`;
  return {
    ...Object.fromEntries(numbers(count).map((index) => [`blog/_posts/2024-01-01-post-${index}.md`, post(index)])),
    "blog/_config.yml": "title: Blog\nurl: https://example.com\ntimezone: UTC\n",
    "site/index.html": "<!DOCTYPE html><title>Home</title>",
  };
}
