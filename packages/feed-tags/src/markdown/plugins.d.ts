// These three ship no types.
declare module "markdown-it-abbr" {
  export default function plugin(md: import("markdown-it").MarkdownIt): void;
}
declare module "markdown-it-deflist" {
  export default function plugin(md: import("markdown-it").MarkdownIt): void;
}
declare module "markdown-it-footnote" {
  export default function plugin(md: import("markdown-it").MarkdownIt): void;
}
