// What a file is for, judged by its path.

export type FileKind = 'code' | 'style' | 'template' | 'locale' | 'data' | 'config' | 'asset';

/** A `docs` folder among an app's routes or components is a part of the app. */
export const DOCUMENTATION =
  /^(?:(?!(?:src|app|pages|routes|views|components)\/)[^/]+\/)*docs\/|\.(md|mdx|markdown|rst|adoc)$|(^|\/)(README|LICEN[CS]E|CHANGELOG|NOTICE|AUTHORS)(\.txt)?$/;

/** Markdown that an app turns into pages. */
const CONTENT = /(^|\/)(src|app|pages|routes|content|_?posts)\/(.*\/)?(?!README|CHANGELOG)[^/]+\.mdx?$/;

const TEST_FILE =
  /\.(test|spec|stories|story|cy|e2e|setup)\.\w+$|(^|\/)(test_[^/]+|tests|conftest)\.py$|_(test|spec)\.(py|go|rb)$|\.snap$|-snapshots\//;
const TEST_FOLDER =
  /^(?:(?!(?:pages|routes|app)\/)[^/]+\/)*(tests?|spec|e2e|cypress|playwright)\/|(^|\/)__(tests|mocks|snapshots)__\//;

const TOOLING = [
  /(^|\/)\.(github|gitlab|circleci|ci|husky|vscode|idea|storybook|devcontainer|changeset|claude|cursor|draft|proctor)\//,
  /(^|\/)(\.gitlab-ci\.yml|\.travis\.yml|azure-pipelines\.yml|Jenkinsfile|\.pr-test\.ya?ml|CODEOWNERS|renovate\.json5?)$/,
  /(^|\/)\.(git\w+|editorconfig|\w*ignore|DS_Store|env\.(example|sample)|cz[\w.]*|pre-commit-config\.yaml)$/,
  /(^|\/)\.?(eslint|prettier|stylelint|commitlint|lint-?staged|markdownlint|oxlint|biome|knip|cspell)(rc|\.config)?(\.\w+)?$/,
  /(^|\/)(playwright|vitest|jest|cypress|karma)([.-][\w-]+)*\.(config|conf|workspace)\.\w+$/,
  /(^|\/)(ios|android)\/|(^|\/)(test-setup|setup-?[tT]ests)\.\w+$|\.d\.[cm]?ts$|\.(log|tsbuildinfo|patch|diff)$/,
];

export const LOCK_FILE = /(^|\/)(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|go\.sum)$|\.lockb?$/;

const KINDS: [FileKind, RegExp][] = [
  ['config', LOCK_FILE],
  ['config', /(^|\/)(package\.json|pnpm-workspace\.yaml|go\.mod)$/],
  [
    'config',
    /(^|\/)([jt]sconfig[^/]*\.json|(angular|vercel|turbo|nx|components)\.json|requirements[^/]*\.txt|Gemfile|Makefile|Procfile)$/,
  ],
  [
    'config',
    /^(?:(?!src\/)[^/]+\/)*[^/]+\.config\.[cm]?[jt]s$|(^|\/)(\.env[^/]*|\.\w+rc(\.\w+)?|Dockerfile[^/]*|(docker-)?compose[^/]*\.ya?ml|(pyproject|netlify|wrangler)\.toml)$/,
  ],
  [
    'locale',
    /(^|\/)(_?locales?|i18n|l10n|internationali[sz]ation|langs?|languages|translations?|messages|dictionaries)\/(.*\/)?[^/]+\.(json5?|ya?ml|properties)$|\.(po|ftl|arb)$/,
  ],
  [
    'locale',
    /(^|\/)(locales?|i18n|langs?|translations?|messages)\/(.*\/)?[a-z]{2}([-_][A-Za-z]{2,4})?(\/[^/]+)?\.[jt]s$|(^|\/)[a-z]{2}-[A-Z]{2}\.json$|(^|\/)en\.json$/,
  ],
  ['style', /\.(css|scss|sass|less|styl|pcss)$/],
  [
    'template',
    /\.(html?|ejs|eta|hbs|handlebars|mustache|njk|nunjucks|liquid|pug|jade|twig|jinja2?|j2|erb|haml|tmpl|gohtml|cshtml|blade\.php|mdx?)$/,
  ],
  ['code', /\.([cm]?[jt]sx?|vue|svelte|astro|py|rb|go|php|java|kt|cs|rs|exs?|sh)$/],
  ['data', /\.(json[c5l]?|ya?ml|toml|csv|tsv|xml|txt|sql|prisma|graphql|gql|ini)$/],
];

export function kindOf(file: string): FileKind {
  return KINDS.find(([, pattern]) => pattern.test(file))?.[0] ?? 'asset';
}

export function isTestFile(file: string): boolean {
  return TEST_FILE.test(file) || TEST_FOLDER.test(file);
}

/** Documentation, tests and tools: no part of the running app, unless the app imports them. */
export function isOutsideApp(file: string): boolean {
  return (
    (DOCUMENTATION.test(file) && !CONTENT.test(file)) || isTestFile(file) || TOOLING.some((rule) => rule.test(file))
  );
}
