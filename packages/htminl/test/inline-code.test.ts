import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { minifyHtml } from "../src/index.ts";
import { minifyBody } from "./minify.ts";

const BOTH = { css: true, js: true };
const STYLE = "<style> a { color : #ff0000 } </style>";
const SCRIPT = "<script> run( 1 ) // a\n</script>";

test("each flag minifies its own language", async () => {
  expect(await minifyBody(STYLE + SCRIPT)).toBe(STYLE + SCRIPT);
  expect(await minifyBody(STYLE + SCRIPT, { css: true })).toBe(`<style>a{color:red}</style>${SCRIPT}`);
  expect(await minifyBody(STYLE + SCRIPT, { js: true })).toBe(`${STYLE}<script>run(1);</script>`);
});

test("a script keeps its globals, its text and its end", async () => {
  const result = await minifyBody(
    `<script>\n  var greeting = "é<" + "/script>"\n  function unused() {}\n</script>`,
    BOTH,
  );
  const globals = {};
  runInNewContext(/^<script>(.*?)<\/script>/s.exec(result)[1], globals);
  expect(result).not.toContain("\n");
  expect(globals).toEqual({ greeting: "é</script>", unused: expect.any(Function) });
});

test("JSON loses only whitespace", async () => {
  const json = '{ "a  \\" b": [ 12345678901234567891, "<\\/script>" ] }';
  expect(await minifyBody(`<script type=application/ld+json>${json}</script>`, BOTH)).toContain(
    '{"a  \\" b":[12345678901234567891,"<\\/script>"]}',
  );
});

test.each(["<script type=text/html> a  ( ) </script>", "<script> a( {{ b }} ) </script>"])("keeps %s", async (body) => {
  expect(await minifyBody(body, BOTH)).toBe(body);
});

test("keeps all code when a policy declares hashes", async () => {
  const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'sha256-YQ=='">`;
  expect(await minifyBody(STYLE + SCRIPT, BOTH, policy)).toBe(STYLE + SCRIPT);
});

test("names code that cannot be read, and keeps it", async () => {
  const page = "<script> a( </script>\n<style> a { color: red } } </style>\n<script type=importmap> { </script>";
  const { html, warnings } = await minifyHtml(page, BOTH);
  expect(html).toBe(page);
  expect(warnings.map(({ line }) => line)).toEqual([1, 2, 3]);
});
