/** Inlined in each built-in page, which so needs no other file. */
export const STYLE = `
:root { color-scheme: light dark; --paper: #fdfcfa; --ink: #1f2328; --soft: #5d646d; --rule: #e4e1db; --chip: #f1efea; --link: #1a56b0; }
@media (prefers-color-scheme: dark) {
  :root { --paper: #15171b; --ink: #e6e7e9; --soft: #9ba3ae; --rule: #2c3038; --chip: #22262d; --link: #8ab8ff; }
}
* { box-sizing: border-box; }
body { max-width: 44rem; margin: 0 auto; padding: 0 1.25rem 4rem; background: var(--paper); color: var(--ink); font: 1.0625rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
a { color: var(--link); text-decoration: none; text-underline-offset: .2em; border-radius: .2em; -webkit-box-decoration-break: clone; box-decoration-break: clone; }
a:hover, p a { text-decoration: underline; }
a:focus { background: var(--link); color: var(--paper); box-shadow: 0 0 0 .15em var(--link); outline: 2px solid transparent; }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; align-items: baseline; padding: 1.25rem 0; border-bottom: 1px solid var(--rule); }
nav .home { --link: var(--ink); margin-inline-end: auto; font-weight: 650; }
h1 { margin: 2.5rem 0 .25rem; font-size: clamp(1.75rem, 6vw, 2.5rem); line-height: 1.15; letter-spacing: -.015em; }
h1 span { color: var(--soft); font-weight: 400; }
h2 { margin: 2.25rem 0 0; font-size: 1.125rem; }
p { margin: .25rem 0; color: var(--soft); }
ul { margin: 2rem 0 0; padding: 0; list-style: none; }
h2 + ul { margin-top: .5rem; }
.posts li { display: flex; gap: 0 1.5rem; justify-content: space-between; align-items: baseline; padding: .65rem 0; border-top: 1px solid var(--rule); }
time { flex: none; color: var(--soft); font-size: .875rem; font-variant-numeric: tabular-nums; }
.badges { display: flex; flex-wrap: wrap; gap: .6rem; }
.badges a { display: flex; gap: .6em; align-items: baseline; padding: .4em .9em; border-radius: 1.2em; }
.badges a:not(:focus) { background: var(--chip); }
.badges a:hover { text-decoration: none; box-shadow: 0 0 0 1px var(--link); }
.pager { display: flex; gap: 1.5rem; justify-content: center; margin-top: 2rem; }
.count { flex: none; font-size: .8125rem; }
a:not(:focus) .count { color: var(--soft); }
@media (max-width: 30rem) {
  .posts li { flex-direction: column; }
}
`;
