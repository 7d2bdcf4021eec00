// The mail that the app has sent since a test or a path began, and the code or link in it.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { keptMessages, type Message, mailpitMessages } from './messages.js';
import { totp } from './totp.js';

export interface MailFilter {
  /** A part of the address, or of the subject. */
  to?: string | RegExp;
  subject?: string | RegExp;
  /** 10 seconds by default. */
  timeout?: number;
}

const LINK = /https?:\/\/[^\s"'<>)\]]+/g;
/** The likeliest shape of a code comes first. A year, a time and an amount are none. */
const CODES = [
  /(?<![\w#.,:/-])\d{6}(?![\w/-]|[.,:]\d)/g,
  /(?<![\w#.,:/-])(?!(?:19|20)\d\d\b)\d{4,8}(?![\w/-]|[.,:]\d)/g,
  /(?<![\w#.,:/-])\d{3}[ -]\d{3}(?![\w/-]|[.,: ]\d)/g,
  /(?<![\w#-])(?=[A-Z-]*\d)(?=[\d-]*[A-Z])[A-Z\d]{3,8}(?:-?[A-Z\d]{3,5})(?![\w-])/g,
];

function codesIn({ subject, text }: Message, pattern: RegExp | undefined): string[] {
  const words = `${subject}\n${text}`.replace(/<(style|head)[\s\S]*?<\/\1>|<[^>]*>|&#?\w+;/gi, ' ').replace(LINK, ' ');
  if (pattern) return pattern.exec(words)?.slice(-1) ?? [];
  return CODES.map((shape) => [...new Set(words.match(shape))]).find((found) => found.length > 0) ?? [];
}

/** Where there are several, those that carry a token. */
function linksIn({ text }: Message, pattern: RegExp | undefined): string[] {
  const all = [
    ...new Set(
      text
        .replaceAll('&amp;', '&')
        .match(LINK)
        ?.map((link) => link.replace(/[.,]$/, '')),
    ),
  ];
  if (pattern) return all.filter((link) => link.search(pattern) >= 0).slice(0, 1);
  return all.length > 1
    ? all.filter(
        (link) =>
          /[/=#][\w.%-]{16,}/.test(link.replace(/^\w+:\/\/[^/]*/, '')) &&
          !/unsubscribe|\.(png|gif|jpg|dtd)\b/i.test(link),
      )
    : all;
}

function theOne(found: string[], what: string, { subject }: Message): string {
  if (found.length === 1) return found[0] as string;
  throw new Error(
    `The mail "${subject.replace(/\d/g, '#')}" holds ${found.length === 0 ? `no ${what}` : `several ${what}s`}. Give a "pattern".`,
  );
}

export class Mailbox {
  private readonly since = Date.now();
  private readonly read = new Set<string>();

  /** `file` is that of a sealed side. Without one, Mailpit is asked. */
  constructor(private readonly file: string | undefined) {}

  /** Waits for a mail that has not been read yet, and gives the newest. */
  async next({ to, subject, timeout = 10_000 }: MailFilter = {}): Promise<Message> {
    const fits = (text: string, part: string | RegExp = ''): boolean =>
      typeof part === 'string' ? text.toLowerCase().includes(part.toLowerCase()) : text.search(part) >= 0;
    for (const deadline = Date.now() + timeout; ; await sleep(100)) {
      const all = this.file ? keptMessages(this.file, this.since) : await mailpitMessages(this.since);
      const unread = all.filter(
        (one) => !this.read.has(JSON.stringify(one)) && fits(one.to, to) && fits(one.subject, subject),
      );
      for (const one of unread) this.read.add(JSON.stringify(one));
      const newest = unread.at(-1);
      if (newest) return newest;
      if (Date.now() > deadline) throw new Error(`No ${all.length > 0 ? 'such ' : ''}mail came within ${timeout} ms.`);
    }
  }

  /** The one-time code in the next mail. With `pattern`, its last group or its whole match. */
  async code({ pattern, ...filter }: MailFilter & { pattern?: RegExp } = {}): Promise<string> {
    const message = await this.next(filter);
    return theOne(codesIn(message, pattern), 'code', message);
  }

  /** The link in the next mail. With `pattern`, the first that matches. */
  async link({ pattern, ...filter }: MailFilter & { pattern?: RegExp } = {}): Promise<string> {
    const message = await this.next(filter);
    return theOne(linksIn(message, pattern), 'link', message);
  }

  /** The present code of an authenticator. `secret` is in base 32, or is an `otpauth://` address. */
  totp(secret: string): string {
    return totp(secret);
  }

  /** Ends a sign-in that the page has begun: enters the code of the next mail, or else opens its link. */
  async signIn(page: Page, filter?: MailFilter): Promise<void> {
    const message = await this.next(filter);
    const [codes, links] = [codesIn(message, undefined), linksIn(message, undefined)];
    if (codes.length !== 1) return void (await page.goto(theOne(links, 'link', message)));
    const fields = page
      .locator('input:not([type=email], [type=checkbox], [type=submit], [readonly])')
      .filter({ visible: true });
    const isEmpty = (): Promise<boolean> =>
      fields
        .last()
        .inputValue({ timeout: 5000 })
        .then(
          (value) => value === '',
          () => false,
        );
    for (const deadline = Date.now() + 5000; !(await isEmpty()); await sleep(100))
      if (Date.now() > deadline) return void (await page.goto(theOne(links, 'link', message)));
    // Some forms have a box for each digit, and send themselves at the last.
    const field = (await fields.count()) >= 4 ? fields.first() : fields.last();
    await field.pressSequentially(codes[0] as string);
    await page.keyboard.press('Enter');
    await field.waitFor({ state: 'hidden', timeout: 10_000 }).catch(() => {});
  }
}
