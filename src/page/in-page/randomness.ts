// Whether the app's own code has drawn a random number, so that what the page shows may be chance.

const MOST_STACKS = 300;
let draws = 0;
let byApp = false;

export function watchRandomness(): void {
  const { random } = Math;
  Math.random = (): number => {
    if (!byApp)
      byApp = ++draws > MOST_STACKS || !/node_modules|\/@vite\//.test(new Error().stack?.split('\n')[2] ?? '');
    return random();
  };
}

export const hasDrawn = (): boolean => byApp;
