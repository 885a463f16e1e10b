import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "@tools/core/testing/folder";
import { decodeXML } from "entities";
import fc from "fast-check";
import { expect } from "vitest";
import { feedTags } from "../src/index.ts";
import { parseYaml } from "../src/jekyll/yaml.ts";
import { Moment } from "../src/time/moment.ts";
import { parseTime } from "../src/time/parse-time.ts";
import { findZone } from "../src/time/zone.ts";
import { dateText, generatedBlog, ZONES } from "./support/generated-blogs.ts";
import { askRuby, buildWithJekyll, testWithJekyll } from "./support/judges.ts";

const seed = Number(process.env.SEED ?? 1);

function atomIds(file) {
  const entries = readFileSync(file, "utf8").split("<entry").slice(1);
  return entries.map((entry) => decodeXML(/<id>(.*?)<\/id>/.exec(entry)[1])).sort();
}

/** A URL as a server sees it. */
const served = (url) => decodeURIComponent(url.replace(/%(?![\da-f]{2})/gi, "%25"));
const withoutCommas = (names) => [...new Set(names.map((name) => name.replace(/,$/, "")))];

testWithJekyll("generated blogs have Jekyll's posts, URLs, dates, titles, terms and Atom ids", async () => {
  const blogs = fc.sample(generatedBlog, { seed, numRuns: 24, unbiased: true });
  const sources = blogs.map((files) => tempFolder(files));
  const expected = await buildWithJekyll(sources);
  expect(expected.flat().length).toBeGreaterThan(200);
  for (const [index, source] of sources.entries()) {
    const config = blogs[index]["_config.yml"];
    const home = `${/^url: (.*?)(?::80|\/)?$/m.exec(config)[1].toLowerCase()}${config.includes("blog\n") || config.includes("blog/\n") ? "/blog" : ""}`;
    const { posts, errors } = await feedTags(source, { noPages: true });
    expect(errors, config).toEqual([]);
    const ours = posts.map(({ file, url, date, title, tags, categories }) => [
      file,
      served(url),
      date,
      title,
      tags,
      categories,
    ]);
    const theirs = expected[index].map(({ path, url, date, title, tags, categories }) => [
      ...[path, served(home + url), date.replace("Z", "+00:00"), title],
      ...[withoutCommas(tags), withoutCommas(categories)],
    ]);
    expect(ours, config).toEqual(theirs);
    // Jekyll repeats an id where we may not.
    const ids = atomIds(join(source, "_jekyll/feed.xml"));
    const ourIds = atomIds(join(source, "_site/feed.xml"));
    expect(ourIds, config).toHaveLength(ids.length);
    expect(ourIds, config).toEqual(expect.arrayContaining(ids));
  }
});

const ODD_DATES =
  `2019-02-30|2020-01-05 9am+05:30|20-01-05|20200105|202001051030|20200105T103000Z|2020-01-05 10|2020-01-05T10|2020-01-05 24:00|2020-01-05 24:30
  2020-01-05 25:00|2020-01-05 10:61|2020-02-32|2020-13-01|2020-00-05|2020-01|2020|2020-01-05 10.30|2020-01-05-10:30|2020/01
  2020-01-05 10:30:00:00|2020-01-05 +0800|2020-01-05 10:30:00 0800|2020年1月5日|2020-01-05 10：30|2020-01-05 10h30|March 2020
  2020-01-05 10:30:60|2020-Jan-05|05-Jan-2020|2020 Jan 5|5 Jan 20|Jan 5 20|Sept 5, 2020|Sun Jan  5 10:00:00 PST 2020|soon|2020 01 05
  Sun Jan 05 2020 10:00:00 GMT+0800 (CST)|2020-01-05 10:00:00 +0800 CST|2020-01-05 10:30:000 +0100|2020-01-05 10-30-00|12/25/2020
  2020-01-05 10:30:00 a.m. EST|2020-01-05 10:30:00 +2400|2020-01-05 10:30:00 +09000|2020-01-05_10:30|1578200000|2020-01-05 13:04 PM
  2020-01-05 星期日 10:30|2020-01-05 下午3:20|Sunday, 5th of January 2020|2020-01-05 10: 30|2020-01-05 10:30 Europe/Paris`.split(
    /\||\n */,
  );

testWithJekyll("dates are read as Ruby reads them, in every zone", async () => {
  const spellings = [...ODD_DATES, ...fc.sample(dateText, { seed, numRuns: 300, unbiased: true })];
  const cases = ZONES.flatMap((zone) => spellings.map((text) => [zone, text]));
  const expected = await askRuby('ENV["TZ"] = x[0]; Time.parse(x[1]).localtime.strftime("%F %T %z")', cases);
  const ours = cases.map(([zone, text]) => [zone, text, parseTime(text, findZone(zone))?.toString() ?? null]);
  expect(ours).toEqual(cases.map((one, index) => [...one, expected[index]]));
});

testWithJekyll("times are formatted as Ruby formats them", async () => {
  const pattern = `${[..."YCymdejHkIlMSLuwGVUWBbhAapPszFDxTXRrcv%Q"].map((letter) => `%${letter}`).join("|")}|%:z|%-d|%^b|%_m|%0e|%10A|%3d`;
  const seconds = fc.sample(fc.integer({ min: 0, max: 2e9 }), { seed, numRuns: 300, unbiased: true });
  const expected = await askRuby(`Time.at(x).strftime("${pattern}")`, seconds, { TZ: "America/St_Johns" });
  expect(seconds.map((second) => new Moment(second * 1000, findZone("America/St_Johns")).format(pattern))).toEqual(
    expected,
  );
});

testWithJekyll("YAML that the standard reads otherwise is read as Ruby reads it", async () => {
  const values = [
    ...[
      "yes",
      "No",
      "ON",
      "y",
      "n",
      "~",
      "Null",
      "010",
      "08",
      "0x1F",
      "1,000",
      "1_000",
      "1e3",
      "1.5",
      "+7",
      ".",
      "0o7",
    ],
    ...["'x\ny'", '"x\n\ny"\nb: 1', "[x,\ny\n]", '"x"#note', "[x]#note", "[a,#note\n b]", "[x:y]", "{b:1}", "1\na: 2"],
    ...["! 'x'", "!own x", "!!str 12", "!own [x]", "!own {b: c}", "&n {b: 1}\nc: {<<: *n, d: 2}", "\tb", '"x\n\ty"'],
  ];
  const documents = values.map((value) => `a: ${value}\n`);
  const expected = await askRuby("Jekyll::Utils.safe_load_yaml(x)", documents);
  expect(documents.map((text) => [text, parseYaml(text, "a.yml")])).toEqual(
    documents.map((text, i) => [text, expected[i]]),
  );
});
