import { existsSync, rmSync } from "node:fs";
import { basename, dirname } from "node:path";
import { expect, onTestFinished } from "vitest";
import { compareFolders } from "../../testing/browser.ts";
import { tempFolder } from "../../testing/folder.ts";
import { testWith } from "../../testing/judges.ts";
import { page, record } from "./pages.ts";

const test = testWith("chromium");

async function compare(before, after, options) {
  const result = await compareFolders(tempFolder(before), tempFolder(after), { verifyPages: "all", ...options });
  const picture = result.verify?.findings[0]?.screenshots.before;
  if (picture) onTestFinished(() => rmSync(dirname(picture), { recursive: true }));
  return result;
}

const script = (code) => page(`<p id="a">Text</p><p>More</p><script>${code}</script>`);

const RESTLESS = {
  "carousel.html": script("let n = 0; setInterval(() => a.textContent = 'Slide '.repeat(++n % 7 + 1), 30)"),
  "frames.html": script(
    "const move = (t) => { a.style.marginLeft = t / 9 + 'px'; requestAnimationFrame(move) }; move(0)",
  ),
  "animations.html": page(
    `<p style="animation:go 1s infinite">a<p style="animation:go 60s forwards">b
    <svg><text y=20>c<animate attributeName="x" to="99" dur="1s" repeatCount="indefinite"/></text></svg>`,
    "<style>@keyframes go { to { margin-left: 300px; color: red } }</style>",
  ),
  "busy-wait.html": script("for (const end = Date.now() + 200; Date.now() < end; );"),
  "dialogs.html": script(
    "alert(1); confirm(2); prompt(3); print(); open('index.html'); onbeforeunload = (e) => e.preventDefault()",
  ),
  "polling.html": script("setInterval(() => fetch('sw.js?' + Math.random()), 200)"),
  "worker.html": script(`navigator.serviceWorker.oncontrollerchange = () => location.reload();
    navigator.serviceWorker.register('sw.js')`),
  "sw.js": "oninstall = skipWaiting; onactivate = () => clients.claim()",
  "refresh.html": page("Moved", '<meta http-equiv="refresh" content="0; url=index.html">'),
  "refresh-later.html": page("Moving", '<meta http-equiv="refresh" content="1; url=index.html">'),
  "leave.html": page("Gone", '<meta http-equiv="refresh" content="0; url=https://elsewhere.invalid/">'),
  "reload-once.html": script("if (!sessionStorage.seen) { sessionStorage.seen = 1; location.reload() }"),
  "closed-off.html": page(
    '<iframe sandbox srcdoc="a"></iframe><iframe sandbox src="index.html"></iframe><iframe src="https://elsewhere.invalid/"></iframe>',
    `<meta http-equiv="Content-Security-Policy" content="script-src 'none'">`,
  ),
  "index.html": script("class Text {} class Element {} class Range {}"),
};

test("pages that move, ask, redirect or reload raise no alarm", async () => {
  const { verify, errors, warnings } = await compare(RESTLESS, RESTLESS);
  expect({ errors, warnings }).toEqual({ errors: [], warnings: [] });
  expect(verify.checked).toHaveLength(Object.keys(RESTLESS).length - 1);
}, 300_000);

const VARYING = {
  "clock.html": script("a.textContent = new Date().toLocaleTimeString()"),
  "random.html": script("a.textContent = crypto.randomUUID(); a.style.height = Math.random() * 99 + 'px'"),
  // Nothing in a worker is simulated.
  "worker.html": script(`new Worker(URL.createObjectURL(new Blob(["postMessage(Math.random())"])))
    .onmessage = ({ data }) => { a.textContent = data; a.style.height = data * 999 + 'px' }`),
};

test("a page that differs from itself is a warning", async () => {
  const { errors, warnings } = await compare(VARYING, VARYING);
  expect(errors).toEqual([]);
  expect(warnings.map(({ cause }) => cause)).toEqual([expect.stringMatching(/^differs from itself.*2 more pages$/)]);
});

test("what is steady in such a page is still judged", async () => {
  const html = VARYING["worker.html"];
  const { verify } = await compare(
    { "a.html": html },
    { "a.html": html.replace("<p>More", '<p style="color:red">More') },
  );
  expect(verify.findings).toMatchObject([{ page: "a.html", kind: "color" }]);
});

test("a page that hangs is left out if it did so before, and is a finding if not", async () => {
  const [hangs, fine] = [script("for (;;);"), script("")];
  const { verify, warnings } = await compare(
    { "always.html": hangs, "new.html": fine, "other.html": fine },
    { "always.html": hangs, "new.html": hangs, "other.html": fine },
    { timeout: 8000 },
  );
  expect(warnings.map(({ file, cause }) => `${basename(file)} ${cause}`)).toEqual([
    "always.html was not checked, since it does not finish loading in 8 s",
  ]);
  expect(verify).toMatchObject({ checked: ["new.html", "other.html"], findings: [{ page: "new.html", kind: "load" }] });
  expect(existsSync(verify.findings[0].screenshots.before)).toBe(true);
});

test("a page whose stylesheet was edited since the last run may look different", async () => {
  const site = (copy) => ({
    "index.html": page("Text", `<link rel="stylesheet" href="${copy}">`),
    "a-1.css": "body{color:red}",
    "a-2.css": "body{color:blue}",
    ...record({ "a.css": ["a-1.css", "a-2.css"] }),
  });
  const { errors, warnings } = await compare(site("a-1.css"), site("a-2.css"));
  expect(errors).toEqual([]);
  expect(warnings).toMatchObject([{ cause: expect.stringMatching(/^uses a.css, which has changed/) }]);
});
