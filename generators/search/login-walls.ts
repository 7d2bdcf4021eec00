// Which routes asked for a sign-in, and which were seen.
import type { Persona } from '../paths/personas.js';

export class LoginWalls {
  /** The routes that some persona got to see. */
  readonly seen = new Set<string>();
  /** Someone could sign in, and the time ended before they had tried every route. */
  wasCutShort = false;
  /** The routes that asked, and whether they asked someone who was signed in. */
  private readonly asking = new Map<string, boolean>();

  /** The routes that nobody got to see. Once signing in has worked, it is no wall that a guest is asked to. */
  get hidden(): Set<string> {
    const mayGetIn =
      this.wasCutShort || [...this.asking].some(([route, askedMember]) => !askedMember && this.seen.has(route));
    const walls = [...this.asking].filter(
      ([route, askedMember]) => !this.seen.has(route) && (askedMember || !mayGetIn),
    );
    return new Set(walls.map(([route]) => route));
  }

  add(route: string, { signedIn }: Persona): void {
    this.asking.set(route, signedIn || this.asking.get(route) === true);
  }
}
