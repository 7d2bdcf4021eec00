// Small pieces that the HTML report and the handoff guide are built from.
import { createHash } from 'node:crypto';
import { clip, excerpt } from '../../src/core/text/plain-text.js';
import { type HtmlContent, html, Markup } from './markup.js';
import { STYLE } from './style.js';

const MOST_LINKS = 40;

/** The address under which a page shows an image of the run folder. */
export type ImageSource = (ref: string) => string;

/** The policy lets the page run its own script and load nothing from a network. */
export function page(title: string, body: Markup, script = ''): string {
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; img-src 'self' data: file:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title}</title><style>${new Markup(STYLE)}</style></head>
<body>${body}<script>${new Markup(script)}</script></body></html>
`.source;
}

export function section(title: string, isShown: boolean, body: HtmlContent, id?: string): HtmlContent {
  return isShown && html`<section aria-label="${title}"${id && html` id="${id}"`}><h2>${title}</h2>${body}</section>`;
}

export function badge(text: string | undefined, tone = ''): HtmlContent {
  return text && html`<span class="badge ${tone}">${text}</span>`;
}

export function prose(text: string): string {
  return clip(text, 2000);
}

export function pre(label: string, text: string | undefined): HtmlContent {
  return text && html`<h4>${label}</h4><pre tabindex="0">${excerpt(text)}</pre>`;
}

export function diff(label: string, text: string | undefined): HtmlContent {
  const tones: Record<string, string> = { '+': 'added', '-': 'removed' };
  const lines = excerpt(text ?? '')
    .split('\n')
    .map((line) => html`<span class="${tones[line.charAt(0)]}">${line}</span>`);
  return text && html`<h4>${label}</h4><pre class="diff" tabindex="0">${lines}</pre>`;
}

export function itemLinks(ids: string[]): HtmlContent {
  return [ids.slice(0, MOST_LINKS).map((id) => html` <a href="#${id}">${id}</a>`), ids.length > MOST_LINKS && ' …'];
}

export function list(lines: HtmlContent[], tag: 'ul' | 'ol' = 'ul'): HtmlContent {
  return lines.length > 0 && html`<${tag}>${lines.map((line) => html`<li>${line}</li>`)}</${tag}>`;
}

export function table(header: string[], rows: HtmlContent[][]): HtmlContent {
  const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`);
  return (
    rows.length > 0 &&
    html`<table><thead><tr>${header.map((cell) => html`<th>${cell}</th>`)}</tr></thead><tbody>${body}</tbody></table>`
  );
}

export function figure(caption: string, source: string): Markup {
  return html`<figure><figcaption>${caption}</figcaption><img alt="${caption}" src="${source}"></figure>`;
}
