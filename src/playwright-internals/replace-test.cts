// Has every module that loads Playwright from now on get another `test`. Playwright's exports are a plain object.

function replaceTest(standIn: unknown): void {
  // `extend` serves those that take the default export, which is `test` itself.
  Object.assign(require('@playwright/test'), { test: standIn, extend: standIn, mergeTests: standIn });
}

export = { replaceTest };
