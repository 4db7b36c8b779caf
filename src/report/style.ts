/** The report's looks. */

/** The class of the element that holds a report. */
export const ROOT = 'spectral-recom-report';

/** `&` stands for that element. Every rule starts with it, so that none leaks into a notebook's page. */
export const STYLE = `
& { container-type: inline-size; box-sizing: border-box; width: 100%; max-width: 860px; margin: 0 auto; padding: 24px 16px;
  background: #fff; color: #22262b; font: 16px/1.5 Georgia, 'Times New Roman', serif; overflow-wrap: break-word; }
& :is(h1, h2, h3, table, figcaption, .note, .download) { font-family: Helvetica, Arial, sans-serif; color: inherit; }
& :is(h1, h2, h3, .lead) { break-after: avoid; }
& h1 { font-size: 1.75em; line-height: 1.2; margin: 0 0 .6em; }
& h2 { font-size: 1.25em; margin: 1.8em 0 .6em; padding-bottom: .2em; border-bottom: 2px solid; }
& h3 { font-size: .95em; line-height: 1.3; margin: 1.3em 0 .4em; }
& :is(p, ul) { margin: .6em 0; }
& ul { padding-left: 1.3em; }
& :is(.warning, .notice) { margin: 1em 0; padding: .4em 1em; border: 1px solid #8a6100; border-left-width: 6px; background: #fff9e8; }
& .warning { border-color: #b3261e; background: #fdf0ef; }
& .warning h2 { margin: .4em 0; border: 0; }
& :is(.warning h2, .failed) { color: #b3261e; }
& .scroll { overflow-x: auto; background: linear-gradient(to left, #fff 40%, #fff0) right / 40px 100% no-repeat local,
  linear-gradient(to left, #0004, #0000) right / 12px 100% no-repeat scroll; }
& table { width: 100%; margin: 0; border-collapse: collapse; table-layout: auto; font-size: .82em; line-height: 1.3; font-variant-numeric: tabular-nums; }
& :is(th, td) { padding: .35em .5em; border-bottom: 1px solid #d5d9de; text-align: right; vertical-align: baseline; }
& td { white-space: nowrap; }
& thead th { border-bottom-color: #22262b; vertical-align: bottom; }
& tbody th { font-weight: normal; }
& :is(.text, .title) { text-align: left; }
& :is(.text, .title, .range) { white-space: normal; }
& .title { min-width: 12.5em; }
& .together + p { margin-top: 1em; }
& .text:not(:first-child) { padding-left: 1.5em; }
& small { display: block; font-size: .85em; white-space: normal; }
& code { padding: 0; background: none; color: inherit; font-size: .92em; overflow-wrap: anywhere; }
& figure { margin: 0 0 1em; }
& svg { display: block; max-width: 100%; height: auto; margin: 0 auto; }
& .map svg { width: 100%; max-height: 600px; }
& :is(figcaption, .note, small) { color: #4d555e; }
& :is(figcaption, .note, .download) { font-size: .8em; line-height: 1.35; }
& a { color: #14549c; }
& .grid { display: grid; grid-template-columns: 1fr 1fr; column-gap: 24px; }
& .grid > * { min-width: 0; }
& .narrow { display: none; }
& :is(figure, tr, li, .lead, .together, .warning, .notice) { break-inside: avoid; }
@container (max-width: 520px) {
  & :is(.grid, .narrow) { display: block; }
  & .wide { display: none; }
  & .broad svg { width: 660px; max-width: none; }
  & table { font-size: .74em; }
  & .title { min-width: 7.5em; }
  & :is(th, td) { padding: .35em .3em; }
}
@media print {
  & { max-width: none; padding: 0; font-size: 10pt; container-type: normal; }
  & .scroll { overflow: visible; background: none; }
  & table { font-size: 8pt; }
  & :is(th, td) { padding-block: .25em; }
  & svg { max-height: 200mm; }
  & .map svg { max-height: 110mm; }
  & .grid h3 { margin-top: .4em; }
  & .grid h3 + svg { max-width: 72mm; margin: 0; }
  & .download { display: none; }
}
`.replaceAll('&', `.${ROOT}`);

/** What only a page of its own may set. */
export const PAGE_STYLE = `body { margin: 0; background: #fff; }
@page { margin: 16mm; @bottom-center { content: counter(page) ' of ' counter(pages); font: 9pt Helvetica, Arial, sans-serif; } }`;
