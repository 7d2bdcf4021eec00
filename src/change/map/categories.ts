// The category of a file: the first row that matches.
import type { Category } from '../change-map.js';
import { DOCUMENTATION } from '../file-roles.js';
import { FRONTEND_FILE } from '../graph/sides.js';

interface CategoryRule {
  category: Category;
  /** Where a row has both, both must match. */
  path?: RegExp;
  text?: RegExp;
}

const RULES: CategoryRule[] = [
  { category: 'docs', path: DOCUMENTATION },
  { category: 'schema', path: /(^|\/)(migrations|db\/migrate|alembic\/versions)\/|\.(sql|prisma)$/ },
  { category: 'schema', path: /(^|\/)(db\/schema\.\w+|models\.py|app\/models\/.+\.rb)$|\.entity\.[jt]s$/ },
  {
    category: 'schema',
    path: /\.[cm]?[jt]s$/,
    text: /@Entity\(|\b(pg|mysql|sqlite)Table\(|mongoose\.(Schema|model)\b/,
  },
  { category: 'schema', path: /\.[cm]?[jt]s$/, text: /\bnew Schema[(<]|\bsequelize\.define\(|\bDataTypes\.[A-Z]/ },
  {
    category: 'schema',
    path: /\.(py|rb|go|java|php)$/,
    text: /\((models|db)\.Model\)|__tablename__|gorm\.Model|^@Entity/m,
  },
  { category: 'infra', path: /(^|\/)(Dockerfile[^/]*|[^/]+\.[Dd]ockerfile|docker-compose[^/]*|compose\.ya?ml)$/ },
  {
    category: 'infra',
    path: /(^|\/)(\.github\/(workflows|actions)\/|\.circleci\/|\.gitlab-ci\.yml$|Jenkinsfile$)|\.tf$/,
  },
  { category: 'mobile', path: /(^|\/)(ios|android)\/|\.(swift|kt)$|\.(ios|android|native)\.[jt]sx?$/ },
  { category: 'mobile', path: /\.[jt]sx?$/, text: /from ['"](react-native|expo-router|@react-navigation\/[\w-]+)['"]/ },
  { category: 'cli', path: /(^|\/)(cmd|bin)\/|_cmd\.go$|(^|\/)__main__\.py$/ },
  { category: 'cli', text: /^#!\// },
  { category: 'frontend', path: FRONTEND_FILE },
];

/** `browserOnly` is asked last, and only if need be, because it reads the whole repository's imports. */
export function categoryOf(file: string, text: string, browserOnly: () => boolean): Category {
  const rule = RULES.find((row) => (row.path?.test(file) ?? true) && (row.text?.test(text) ?? true));
  return rule?.category ?? (browserOnly() ? 'frontend' : 'api');
}
