import {
  type Build,
  buildWithNpm,
  buildWithSphinx,
  copyMdBook,
  copyRustdoc,
  rtdThemePackage,
  rustDocPackage,
} from "./build.ts";
import { click, clickHidden, open, type Step, type } from "./steps.ts";

export interface Generator {
  name: string;
  /** Programs and packages that the build needs, as `testWith` takes them. */
  needs: (string | [name: string, present: boolean])[];
  build: Build;
  steps: Step[];
  /** Hashing nothing would break nothing. A bundler leaves next to nothing to hash, so its site has no such number. */
  fewestHashed?: number;
}

const heading = (text: string) => `h1:has-text("${text}")`;
const follow = (link: string, effect = heading(link)) => click(`a:text-is("${link}")`, effect);
const count = click("#count", '#count:text-is("Picked 1 tomatoes")');

/** The slowest builds come first, so that the others run beside them. */
export const GENERATORS: Generator[] = [
  {
    name: "Nuxt",
    needs: ["npm"],
    build: buildWithNpm("nuxt", ".output/public"),
    steps: [
      open("", heading("Home")),
      count,
      follow("About", 'li:text-is("Row 3")'),
      follow("Guide"),
      open("about/", 'li:text-is("Row 3")'),
      follow("Home"),
    ],
  },
  {
    name: "Next",
    needs: ["npm"],
    build: buildWithNpm("next", "out"),
    steps: [
      open("", heading("Home")),
      count,
      follow("About", 'p:text-is("Lazy chart")'),
      follow("Guide"),
      open("guide/", heading("Guide")),
      count,
      open("post/", heading("Post")),
      // These two use the Pages Router.
      open("old/", heading("Old")),
      follow("Older"),
    ],
  },
  {
    name: "Astro",
    needs: ["npm"],
    build: buildWithNpm("astro", "dist"),
    steps: [
      open("", heading("Home")),
      count,
      // Counts 0 if the page's script and the island each get their own copy of store.js.
      click("#visits", '#visits:text-is("Visits 1")'),
      follow("About"),
      count,
      follow("Guide", 'h2:text-is("Soil")'),
    ],
  },
  {
    name: "VitePress",
    needs: ["npm"],
    build: buildWithNpm("vitepress", ".vitepress/dist"),
    steps: [
      open("", heading("Home")),
      click('.VPSidebar a:has-text("About")', heading("About")),
      { ...click(".VPSwitchAppearance", "html.dark"), isDark: true },
      open("guide.html", heading("Guide")),
      click(".DocSearch-Button", "#localsearch-input"),
      type("#localsearch-input", "zucchini", "#localsearch-list .result"),
    ],
  },
  {
    // React hydrates the head too, and compares the attributes of each link and script in it.
    name: "React Router",
    needs: ["npm"],
    build: buildWithNpm("react-router", "build/client"),
    steps: [
      open("", heading("Home")),
      count,
      follow("About", 'li:text-is("Row 3")'),
      open("about/", 'li:text-is("Row 3")'),
    ],
  },
  {
    name: "Vite",
    needs: ["npm"],
    build: buildWithNpm("vite", "dist"),
    steps: [open("", 'p:text-is("Worker says 42")'), count, follow("About"), follow("Guide")],
  },
  {
    name: "Sphinx with the Read the Docs theme",
    needs: ["sphinx-build", rtdThemePackage],
    build: buildWithSphinx("sphinx-rtd"),
    fewestHashed: 20,
    steps: [
      open("", heading("Home")),
      // A script adds the button.
      follow("Guide", ".wy-menu button.toctree-expand"),
      // A result shows 240 characters of its page's text, spaces included, so more words of a minified page fit.
      {
        ...type('input[name="q"]', "zucchini\n", 'p.context:has-text("About Growing tomatoes")'),
        allows: ["text", "layout"],
      },
    ],
  },
  {
    name: "mdBook",
    needs: [rustDocPackage],
    build: copyMdBook,
    fewestHashed: 10,
    steps: [
      open("", "code.hljs"),
      click('#sidebar a:has-text("Lints")', heading("Lints")),
      // Debian's copy never loses its no-js class, which hides these buttons. Their scripts do run.
      clickHidden("#sidebar-toggle", "html.sidebar-hidden"),
      clickHidden("#theme-toggle", 'body:has(#theme-toggle[aria-expanded="true"])'),
      { ...clickHidden("#ayu", "html.ayu"), isDark: true },
      click("a.nav-chapters.next", heading("Scraped examples")),
    ],
  },
  {
    name: "rustdoc",
    needs: [rustDocPackage],
    build: copyRustdoc,
    fewestHashed: 25,
    steps: [
      open("proc_macro/index.html", heading("proc_macro")),
      // A script adds the sidebar's list of the other structs.
      click('a.struct:text-is("Group")', '.sidebar a:text-is("Ident")'),
      click("#settings-menu a", "#settings"),
      { ...click("#preferred-light-theme-dark", "#preferred-light-theme-dark:checked"), isDark: true },
      { ...click('.sidebar a:text-is("Ident")', heading("Ident")), isDark: true },
      click("a.srclink", ".line-numbers"),
      // The focus loads the search script and its index.
      click(".search-input", ".search-input:focus"),
      type(".search-input", "TokenStream", ".search-results a"),
    ],
  },
];
