// The style sheet of the HTML report and the handoff guide.

export const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f6f7f9, #14171c); --card: light-dark(#fff, #1d2128); --line: light-dark(#d9dde3, #363c47);
  --ink: light-dark(#1b1f26, #e5e8ed); --quiet: light-dark(#59626f, #9ca6b4); --blue: light-dark(#1a5fc8, #7db1ff);
  --red: light-dark(#bf2228, #ff8a8a); --green: light-dark(#17702f, #6bd489); --amber: light-dark(#875800, #edbc55);
  --violet: light-dark(#6d3fc4, #c0a2ff);
}
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 1180px; padding: 24px 20px 80px; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
header { display: flex; gap: 16px; justify-content: space-between; align-items: start; }
h1 { font-size: 20px; font-weight: 600; margin: 0; } h2 { font-size: 18px; margin: 32px 0 10px; } h3 { font-size: 16px; margin: 0; }
h4, figcaption { font-size: 13px; font-weight: 600; margin: 12px 0 4px; color: var(--quiet); }
p { margin: 6px 0; } .lines { white-space: pre-line; } a { color: var(--blue); } .quiet { color: var(--quiet); font-size: 13px; }
code, pre, kbd, .timeline { font: 12.5px/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { margin: 0; padding: 8px 10px; background: var(--page); border-radius: 6px; white-space: pre-wrap; }
kbd { border: 1px solid var(--line); border-radius: 4px; padding: 0 4px; }
button, input[type=search] { font: inherit; font-size: 14px; color: inherit; background: var(--card); padding: 5px 11px;
  border: 1px solid var(--line); border-radius: 6px; white-space: nowrap; }
button { cursor: pointer; } button[aria-pressed=true] { border-color: var(--blue); color: var(--blue); }
:focus-visible { outline: 2px solid var(--blue); outline-offset: 1px; }
.toolbar { display: flex; flex-wrap: wrap; gap: 6px; } .toolbar input { flex: 1 1 180px; }
.card, .item, table, .note { background: var(--card); border: 1px solid var(--line); border-radius: 8px; margin: 8px 0; }
.item:nth-of-type(n + 100) { content-visibility: auto; contain-intrinsic-size: auto 42px; }
.card { padding: 12px 16px; border-left: 4px solid var(--tone, var(--line)); }
.note { padding: 6px 12px; border-left: 4px solid var(--amber); }
.badge { padding: 1px 8px; border-radius: 10px; font-size: 12px; font-weight: 600; white-space: nowrap;
  color: var(--tone, var(--quiet)); background: color-mix(in srgb, currentColor 11%, transparent); }
.verdict { font-size: 16px; padding: 3px 12px; margin-right: 4px; text-transform: uppercase; vertical-align: 1px; }
nav { display: grid; grid-template-columns: max-content 1fr; gap: 6px 12px; margin-top: 16px; }
nav a { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; align-items: baseline; color: inherit;
  text-decoration: none; }
nav a:hover span + span { text-decoration: underline; } nav .badge { text-align: center; }
mark { color: inherit; font-weight: 600; background: color-mix(in srgb, var(--amber) 20%, transparent); }
.diff span { display: block; } .added { color: var(--green); } .removed { color: var(--red); }
.state { min-width: 60px; text-align: center; }
.no-go, .failed, .application-bug, .catches, .failing { --tone: var(--red); }
.go, .passed, .proven { --tone: var(--green); }
.to-confirm, .flaky, .did-not-run, .environment-issue, .verdict.inconclusive { --tone: var(--amber); }
.test-code-error { --tone: var(--violet); } .changed { --tone: var(--blue); }
summary { display: flex; flex-wrap: wrap; gap: 4px 8px; align-items: baseline; padding: 8px 12px; cursor: pointer; }
summary::before { content: '▸' / ''; color: var(--quiet); } [open] > summary::before { content: '▾' / ''; }
.what { flex: 1 1 260px; } [open] .what { font-weight: 600; }
.body { padding: 4px 16px 14px; border-top: 1px solid var(--line); }
.columns { display: flex; flex-wrap: wrap; gap: 0 20px; } .columns > div { flex: 3 1 420px; min-width: 0; }
.columns > figure { flex: 2 1 280px; }
figure { margin: 0; } img { display: block; max-width: 100%; } figure img, .slider { border: 1px solid var(--line); }
figure img[role=button] { cursor: zoom-in; } figure:has([aria-pressed=true]) { flex-basis: 100%; grid-column: 1 / -1; }
figure img[aria-pressed=true] { cursor: zoom-out; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 20px; margin-bottom: 10px; }
.pair > div { display: grid; grid-row: span 3; grid-template-rows: subgrid; min-width: 0; }
.pair p { margin-top: 0; } .card > figure img { max-height: 320px; } .card > figure img[aria-pressed=true] { max-height: none; }
.card table { table-layout: fixed; }
.pair img { border: 1px solid var(--line); } .card ol { margin: 6px 0; padding-left: 22px; }
.three { display: grid; grid-template-columns: repeat(3, 1fr); gap: 10px; }
.slide { display: flex; gap: 10px; margin: 14px 0 6px; white-space: nowrap; } .slide input { flex: 1; min-width: 0; }
.slider { --at: 50%; display: grid; width: fit-content; margin: auto; } .slider div { grid-area: 1 / 1; }
.slider img { max-height: 60vh; }
.slider div + div { clip-path: inset(0 calc(100% - var(--at)) 0 0); background: var(--card); }
.slider::after { content: ''; grid-area: 1 / 1; width: var(--at); border-right: 2px solid var(--blue); z-index: 1; }
table { width: 100%; border-spacing: 0; } th, td { padding: 7px 12px; text-align: left; vertical-align: top; }
th { font-size: 13px; color: var(--quiet); } td { border-top: 1px solid var(--line); min-width: 90px; }
td ol { margin: 0; padding-left: 20px; }
.timeline { list-style: none; margin: 0; padding: 0; }
.timeline li { display: grid; grid-template-columns: 3fr 2fr 60px; gap: 10px; align-items: center; }
.timeline li:not(.step) { color: var(--quiet); } .timeline li:not(.step) > :first-child { padding-left: 16px; }
.timeline li.bad { color: var(--red); } .timeline .quiet { text-align: right; }
.track { position: relative; height: 8px; background: var(--page); }
.track i { position: absolute; height: 100%; min-width: 3px; background: currentColor; border-radius: 2px; }
.step:not(.bad) .track { color: var(--blue); }
@media (max-width: 640px) {
  body { padding: 14px 10px 60px; font-size: 14px; } h1 { font-size: 17px; } h2 { margin-top: 22px; }
  #theme { display: none; } .card, .body { padding-inline: 10px; }
  .pair, .three, nav { grid-template-columns: 1fr; } nav .badge { justify-self: start; }
  th, td { padding: 6px; min-width: 0; font-size: 13px; } pre { white-space: pre; overflow-x: auto; }
}
`;
