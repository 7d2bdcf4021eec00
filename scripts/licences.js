// The licences of the packages whose code is in dist/.
import fs from 'node:fs';
import path from 'node:path';

const HEADING = 'proctor includes code from these packages, each under its own licence.';
const RULE = '-'.repeat(80);

/** @param {string} root @param {string[]} inputs the files that were bundled, from `root` */
export function licencesOf(root, inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const sections = new Set([...folders].map((folder) => sectionOf(path.resolve(root, folder))));
  return `${[HEADING, ...[...sections].sort()].join(`\n\n${RULE}\n`)}\n`;
}

function sectionOf(folder) {
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8').trim();
  const { name, version, license, author } = JSON.parse(read('package.json'));
  const names = fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));
  const files = names.filter((file) => /^(licen[cs]e|copying|copyright|notice|third.?party)/i.test(file));
  // Some have theirs at the end of the README, and a few only name it.
  const inReadme = () =>
    names.filter((file) => /^readme/i.test(file)).flatMap((file) => /^#* *licen[cs]e\s*$.*/ims.exec(read(file)) ?? []);
  const texts = files.length > 0 ? files.map(read) : inReadme();
  const credit = author ? `, by ${author.name ?? author}` : '';
  return [`${name} ${version} (${license})${credit}`, ...texts].join('\n\n');
}
