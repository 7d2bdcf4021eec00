// A short name for some content. Stored files hold these, so the way in which it is made must not change.
import { createHash } from 'node:crypto';

export function digest(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}
