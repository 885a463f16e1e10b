import { afterAll, describe, expect } from "vitest";
import { Site } from "../../src/verify/server/site.ts";
import { type Browser, compareCaptures, launchChromium, openTab, originalsOf } from "../../testing/browser.ts";
import { tempFolder } from "../../testing/folder.ts";
import { testWith } from "../../testing/judges.ts";
import { image, page, record } from "./pages.ts";

const test = testWith("chromium");

let browser: Browser | undefined;
const tabs = {};
afterAll(async () => {
  for (const tab of Object.values(tabs)) await tab.close();
  await browser?.close();
});

/** A string is the body of index.html. */
async function open(files, viewport = "desktop") {
  const folder = tempFolder(typeof files === "string" ? { "index.html": page(files) } : files);
  browser ??= await launchChromium();
  tabs[viewport] ??= await openTab(browser, { folder }, viewport);
  tabs[viewport].site = new Site({ folder, originals: originalsOf(folder) });
  await tabs[viewport].goto("index.html");
  return tabs[viewport];
}

async function messages(before, after, viewport) {
  const captures = [];
  for (const files of [before, after]) captures.push([await (await open(files, viewport)).capture()]);
  return compareCaptures(...captures).map(({ message }) => message);
}

const withScript = (code) => `<p id="a">one\ntwo</p><script>${code}</script>`;
const PRESERVE = 'a.style.whiteSpace = "pre"';
const MOVED = /^"two" in #a moves from/;
const LAZY = '<div style="height:9000px"></div>';

const BREAKS = {
  "a lost space between elements": ["<b>a</b> <b id=b>b</b>", "<b>a</b><b id=b>b</b>", /^"b" in #b moves from/],
  "a changed word": ["<p>a b c d e", "<p>a b c d f", 'the text "c d e" becomes "c d f"'],
  "lost text": ["<p>a</p>", "<p hidden>a</p>", 'the text "a" is gone'],
  "another text colour": ["<p>a", '<p style="color:red">a', /from rgb\(0, 0, 0\) .* to rgb\(255, 0, 0\)/],
  "another background": ["<div><p>a", '<div style="background:blue"><p>a', /on rgb\(0, 0, 255\)$/],
  "text that is never faded in": ["<div><p>a", '<div style="opacity:0"><p>a', /to invisible$/],
  "the value of a textarea": ["<textarea>a  b</textarea>", "<textarea>a b</textarea>", /^the text "a {2}b" becomes/],
  "text in a closed shadow root": ["a\nb", "a b"]
    .map((text) => `<div id=h></div><script>h.attachShadow({mode:"closed"}).innerHTML=\`<pre>${text}</pre>\`</script>`)
    .concat(/^"b" in #h moves/),
  "text in a frame": ['<iframe srcdoc="a"></iframe>', '<iframe srcdoc="b"></iframe>', 'the text "a" becomes "b"'],
  "a style set after three seconds": [withScript(""), withScript(`setTimeout(() => ${PRESERVE}, 3000)`), MOVED],
  "a style set when the browser is idle": [withScript(""), withScript(`requestIdleCallback(() => ${PRESERVE})`), MOVED],
  "a style set on a worker's word": [
    withScript(""),
    withScript(`new Worker(URL.createObjectURL(new Blob(["postMessage(1)"]))).onmessage = () => ${PRESERVE}`),
    MOVED,
  ],
  "an uncaught error": ["", "<script>null.x</script>", /^there is a new error: "Uncaught TypeError: Cannot read/],
  "an error in a timer": [
    "",
    "<script>setTimeout(() => { throw Error('late') }, 900)</script>",
    /Uncaught Error: late/,
  ],
  "a rejected promise": ["", "<script>Promise.reject(Error('no'))</script>", /Uncaught Error: no/],
  "a console error": ["", "<script>console.error('oh')</script>", 'there is a new error: "oh"'],
  "a second error that differs from the first by a number": [
    "<script>console.error('React #418')</script>",
    "<script>console.error('React #418'); console.error('React #423')</script>",
    /#423/,
  ],
  "a missing file": ["", '<script src="a.js"></script>', "the request for a.js fails (404)"],
  "a missing service worker": ["", '<script>navigator.serviceWorker.register("sw.js")</script>', /sw\.js fails/],
  "a request to another origin": ["", '<script src="https://cdn.invalid/a.js?1"></script>', /cdn.invalid\/a.js, which/],
  "a wrong integrity value": [
    { "index.html": page('<script src="a.js"></script>'), "a.js": "" },
    { "index.html": page(`<script src="a.js" integrity="sha256-${"A".repeat(43)}="></script>`), "a.js": "" },
    /integrity/,
  ],
  "a lazy image far down the page that does not decode": [image(9), "broken"]
    .map((svg) => ({ "index.html": page(`${LAZY}<img loading="lazy" src="a.svg" width=9 height=9>`), "a.svg": svg }))
    .concat("the image a.svg is not shown"),
  "an image that a lazy loader fails to find": ["a.svg", "b.svg"]
    .map((name) => ({
      "index.html": page(`${LAZY}<img id=i><script>
        new IntersectionObserver(([entry]) => { if (entry.isIntersecting) i.src = "a.svg" }).observe(i)</script>`),
      [name]: image(9),
    }))
    .concat("the request for a.svg fails (404)"),
  "a lost background image": ["p", "q"]
    .map((tag) => ({ "index.html": page("<p>a", `<style>${tag}{background:url(a.svg)}</style>`), "a.svg": image(9) }))
    .concat("the image a.svg is not loaded"),
  "a preload that is not used": ["", "crossorigin"]
    .map((mode) => ({
      "index.html": page(`<link rel=preload as=script href=a.js><script src=a.js ${mode}></script>`),
      "a.js": "",
    }))
    .concat("a.js is fetched twice"),
  "a file under two names": ["a.svg", "a-1f.svg"]
    .map((name) => ({
      "index.html": page(`<img src="${name}"><img src="a.svg">`),
      "a.svg": image(9),
      "a-1f.svg": image(9),
      ...record({ "a.svg": "a-1f.svg" }),
    }))
    .concat(/^a.svg is fetched under two names/),
  "another redirect": ["a", "b"]
    .map((name) => `<script>location.replace("https://${name}.invalid/")</script>`)
    .concat("it ends at https://b.invalid/, and not at https://a.invalid/"),
};

describe("finds", () => {
  for (const [name, [before, after, expected]] of Object.entries(BREAKS))
    test(name, async () => expect((await messages(before, after))[0]).toMatch(expected));

  test("a break at the phone width only", async () => {
    const pages = [withScript(""), withScript(`if (innerWidth < 500) ${PRESERVE}`)];
    expect(await messages(...pages)).toEqual([]);
    expect((await messages(...pages, "phone"))[0]).toMatch(MOVED);
  });

  test("a break that shows after a click", async () => {
    const captures = [];
    for (const code of ["", PRESERVE]) {
      const tab = await open(withScript(`onclick = () => setTimeout(() => { ${code} }, 500)`));
      const first = await tab.capture();
      await tab.page.click("#a");
      captures.push([first, await tab.capture()]);
    }
    expect(compareCaptures([captures[0][0]], [captures[1][0]])).toEqual([]);
    expect(compareCaptures([captures[0][1]], [captures[1][1]])[0].message).toMatch(MOVED);
  });
});

const renamed = (html, content) => [
  { "index.html": page(html("my%20a.svg")), "my a.svg": content },
  { "index.html": page(html("my%20a-zz.svg")), "my a-zz.svg": content, ...record({ "my a.svg": "my a-zz.svg" }) },
];

const HARMLESS = {
  "a comment that leaves a word": ["<p>wo<!-- -->rd  two", "<p>word two"],
  "a renamed image": renamed((name) => `<img src="${name}">`, image(9)),
  "an old error that names a renamed file": renamed(
    (name) => `<script type=module src="${name}"></script>
    <img src="${name}" onerror="console.error('cannot show ' + this.src)">`,
    "broken",
  ),
  "an old error on another line": ["\n\n\n", ""].map(
    (lines) => `${lines}<script>console.error(Error().stack)</script>`,
  ),
  "an old error that names a minified variable": ["items", "t"].map(
    (name) => `<script>{ const ${name} = {}; ${name}.map() }</script>`,
  ),
  "an old error that cites markup": ['<p  class="a">\n  b</p>', "<p class=a>b</p>"].map(
    (markup) => `<script>console.error(\`unexpected ${markup}\`)</script>`,
  ),
  "an old failed request": ['<img src="a.png?1">', '<img src="a.png?2">'],
  "an error that goes away": ["<script>null.x</script>", ""],
};

describe("lets pass", () => {
  for (const [name, [before, after]] of Object.entries(HARMLESS))
    test(name, async () => expect(await messages(before, after)).toEqual([]));
});

test("a page finds nothing that the last one stored", async () => {
  const body = `<script>
    document.write([localStorage.length, sessionStorage.length, document.cookie.length, name.length].join());
    const store = () => { localStorage.a = sessionStorage.a = document.cookie = name = "a=1" };
    store(); onpagehide = store</script>`;
  await (await open(body)).settle();
  expect(await (await open(body)).page.innerText("body")).toBe("0,0,0,0");
});

test("what varies before is not judged, and the rest of the same element is", async () => {
  const captures = [];
  for (const body of ["<p>1", "<p>2", "<p>3", '<p style="color:red">4', "<p>"])
    captures.push(await (await open(body)).capture());
  const [one, two, ...afters] = captures;
  expect(afters.map((after) => compareCaptures([one, two], [after])[0]?.kind)).toEqual([undefined, "color", "text"]);
});
