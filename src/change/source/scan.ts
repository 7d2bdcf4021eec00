// What a scan of source text finds, and the scan for languages that have no parser here.
import { blank, type Span, spansOf } from './text.js';

export interface SourcePiece extends Span {
  /** `style` is a class name or an inline style; `selector` spans its whole rule; `key` is a data file's. */
  role: 'text' | 'number' | 'style' | 'selector' | 'key';
  text: string;
}

export interface SourceScan {
  comments: Span[];
  types: Span[];
  imports: Span[];
  pieces: SourcePiece[];
}

export function emptyScan(): SourceScan {
  return { comments: [], types: [], imports: [], pieces: [] };
}

export function mergeScans(scans: SourceScan[]): SourceScan {
  return {
    comments: scans.flatMap((scan) => scan.comments),
    types: scans.flatMap((scan) => scan.types),
    imports: scans.flatMap((scan) => scan.imports),
    pieces: scans.flatMap((scan) => scan.pieces),
  };
}

const STRING = /"(?:[^"\\\n]|\\.)*"|(?<!\w\w)'(?:[^'\\\n]|\\.)*'|`[^`]*`/.source;
const BLOCK = /\/\*[\s\S]*?\*\//.source;
// A diff shows only part of a file, so a block comment may have lost its first line or its last.
const CUT_BLOCK = /^[ \t]*(?:\/\*.*|\*\/|\*(?: (?!.*[;{,]$).*)?$)/.source;

const COMMENTS: [RegExp, string][] = [
  [/\.(css|pcss)$/, BLOCK],
  [
    /\.([cm]?[jt]sx?|scss|sass|less|styl|go|java|kt|swift|cs|rs|c|h|cpp|php|dart|json[c5]|prisma|proto)$/,
    `${BLOCK}|(?<![:\\\\])//.*|${CUT_BLOCK}`,
  ],
  [
    /\.(py|rb|sh|ya?ml|toml|exs?|tf|po|properties|graphql)$|(^|\/)(Dockerfile|Makefile|Gemfile|\.env|\.\w+ignore)[^/]*$/,
    '(?<!\\S)#(?!!).*',
  ],
  [/\.sql$/, `${BLOCK}|--.*`],
];

const IMPORT =
  /^[ \t]*(?:import\b(?![(.]).*|from \S+ import .*|\} from ['"].*|export (?:\*|\{.*\}) from .*|require(?:_relative)? ['"].*|@(?:import|use) .*)/gm;

export function commentsIn(file: string, text: string): Span[] {
  const comment = COMMENTS.find(([pattern]) => pattern.test(file))?.[1];
  return comment ? spansOf(text, new RegExp(`"""[\\s\\S]*?"""|${STRING}|(${comment})`, 'dgm'), 1) : [];
}

/** Quoted strings and numbers. */
export function literalsIn(code: string, offset = 0): SourcePiece[] {
  return [...code.matchAll(new RegExp(`(${STRING})|(?<![\\w.$])\\d+(?:\\.\\d+)?(?!\\w)`, 'g'))].map((match) => {
    const span = { start: offset + match.index, end: offset + match.index + match[0].length };
    if (!match[1]) return { ...span, role: 'number', text: match[0] };
    const isClass = /\bclass(Name)?=\{?$/.test(code.slice(Math.max(0, match.index - 12), match.index));
    return { ...span, role: isClass ? 'style' : 'text', text: match[0].slice(1, -1).replace(/\\(['"])/g, '$1') };
  });
}

export function scanPlain(file: string, text: string): SourceScan {
  const comments = commentsIn(file, text);
  const code = blank(text, comments);
  const imports = spansOf(code, IMPORT);
  return { comments, types: [], imports, pieces: literalsIn(blank(code, imports)) };
}
