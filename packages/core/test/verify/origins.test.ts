import { createSocket } from "node:dgram";
import { createServer } from "node:net";
import { expect, onTestFinished } from "vitest";
import { compareFolders, launchChromium, openTab } from "../../testing/browser.ts";
import { tempFolder } from "../../testing/folder.ts";
import { testWith } from "../../testing/judges.ts";
import { page } from "./pages.ts";

const test = testWith("chromium");

/** Plays another origin: a TCP and a UDP port on loopback that note whoever calls. */
async function listen() {
  const calls = [];
  const tcp = createServer((socket) => calls.push("tcp") && socket.destroy());
  const udp = createSocket("udp4").on("message", () => calls.push("udp"));
  await new Promise((resolve) => tcp.listen(0, "127.0.0.1", resolve));
  await new Promise((resolve) => udp.bind(0, "127.0.0.1", resolve));
  onTestFinished(() => void [tcp.close(), udp.close()]);
  return { calls, host: `127.0.0.1:${tcp.address().port}`, udpHost: `127.0.0.1:${udp.address().port}` };
}

async function open(site) {
  const browser = await launchChromium();
  const tab = await openTab(browser, site);
  onTestFinished(() => tab.close().then(() => browser.close()));
  await tab.goto("index.html");
  return tab;
}

test("nothing reaches another origin, from a page, a worker or a socket", async () => {
  const { calls, host, udpHost } = await listen();
  const attempts = `Promise.allSettled([
    fetch("http://${host}/"), fetch("https://${host}/"),
    ...["ws", "wss"].map((scheme) => new Promise((done) => { new WebSocket(scheme + "://${host}/").onclose = done })),
  ])`;
  const folder = tempFolder({
    "worker.js": `${attempts}.then(() => postMessage(0))`,
    "shared.js": `onconnect = ({ ports }) => ${attempts}.then(() => ports[0].postMessage(0))`,
    "index.html": page(`<link rel=preconnect href="http://${host}"><img src="http://${host}/a.png">
      <iframe src="http://${host}/"></iframe><script>
      navigator.sendBeacon("http://${host}/"); open("http://${host}/");
      const peer = new RTCPeerConnection({ iceServers: [{ urls: "stun:${udpHost}" }] });
      peer.createDataChannel(""); peer.setLocalDescription();
      window.tried = Promise.all([${attempts},
        new Promise((done) => { peer.onicecandidate = ({ candidate }) => candidate || done() }),
        ...[new Worker("worker.js"), new SharedWorker("shared.js").port].map((port) => new Promise((done) => { port.onmessage = done })),
      ]).then(() => "all")</script>`),
  });
  const tab = await open({ folder });
  const { requests } = await tab.capture();
  expect(await tab.page.evaluate("tried")).toBe("all");
  expect(calls).toEqual([]);
  expect(requests).toContainEqual(expect.objectContaining({ name: `http://${host}/a.png`, failure: "blocked" }));
});

for (const scheme of ["http", "https"])
  test(`a site's own ${scheme} URLs are answered from the folder, and never reach its server`, async () => {
    const { calls, host } = await listen();
    const siteUrl = `${scheme}://${host}/blog`;
    const folder = tempFolder({
      "index.html": page(`<script type="module" src="${siteUrl}/a.js"></script>`),
      "a.js": `new Worker("${siteUrl}/b.js").onmessage = ({ data }) => document.title = data + location.href`,
      "b.js": `fetch("${siteUrl}/c.txt").then((response) => response.text()).then(postMessage)`,
      "c.txt": "at ",
    });
    const tab = await open({ folder, siteUrl });
    await expect.poll(() => tab.page.title(), { timeout: 60_000 }).toBe(`at ${siteUrl}/`);
    expect((await tab.capture()).errors).toEqual([]);
    expect(calls).toEqual([]);
  });

for (const [url, flag] of [
  ["/blog/css/a.css", "--base"],
  ["https://blog.invalid/css/a.css", "--site-url"],
])
  test(`a stylesheet at ${url} gets a pointer to ${flag}`, async () => {
    const folder = tempFolder({ "index.html": page("", `<link rel="stylesheet" href="${url}">`), "css/a.css": "" });
    expect((await compareFolders(folder, folder)).warnings).toMatchObject([{ remedy: `If it is, give ${flag}.` }]);
  });
