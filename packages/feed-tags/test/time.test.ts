import { expect, test } from "vitest";
import { Moment } from "../src/time/moment.ts";
import { parseTime } from "../src/time/parse-time.ts";
import { findZone } from "../src/time/zone.ts";
import { build, post } from "./support/blog.ts";
import { askRuby, testWithJekyll } from "./support/judges.ts";

const PATTERN = "%3N|%N|%6N|%1N|%12N|%L|%5L|%g|%-g|%#b|%#B|%#a|%#p|%#P|%#Z|%#10b|%#d|%::z|%:::z";
/** Around the turn of a year, a week belongs to the year that holds its Thursday. */
const INSTANTS = [Date.UTC(2021, 0, 2, 18, 0, 0, 7), Date.UTC(2024, 11, 31, 9, 5, 1, 250), Date.UTC(2005, 6, 1)];

for (const zone of ["America/Chicago", "Australia/Adelaide"]) {
  testWithJekyll(`fractions, week years, changed case and long offsets are Ruby's in ${zone}`, async () => {
    const expected = await askRuby(`Time.at(x / 1000r).strftime("${PATTERN}")`, INSTANTS, { TZ: zone });
    expect(INSTANTS.map((instant) => new Moment(instant, findZone(zone)).format(PATTERN))).toEqual(expected);
  });
}

testWithJekyll("the last day of 9999 is read as Ruby reads it, even where it is already 10000", async () => {
  const dates = ["9999-12-31", "9999-12-31 23:59:59", "9999-12-31 23:59:59 -0500"];
  const expected = await askRuby('Time.parse(x).localtime.strftime("%FT%T%:z")', dates, { TZ: "Asia/Tokyo" });
  expect(dates.map((text) => parseTime(text, findZone("Asia/Tokyo")).toRfc3339())).toEqual(expected);
});

test.each(["9999-12-31", "9999-12-31 23:59:59 -05:00"])("a post of %s is a future post", async (date) => {
  const { posts, errors } = await build({
    "_posts/2024-03-09-beans.md": post("title: Beans"),
    "_posts/2024-03-10-someday.md": post(`title: Someday\ndate: ${date}`),
  });
  expect(errors).toEqual([]);
  expect(posts.map(({ title }) => title)).toEqual(["Beans"]);
});
