// Lets a stage put a question to the user, where the command runs in a terminal.

let asker: ((question: string) => Promise<boolean>) | undefined;

export function answerQuestionsWith(ask: typeof asker): void {
  asker = ask;
}

/** No, where nobody can be asked. */
export async function userAgrees(question: string): Promise<boolean> {
  return (await asker?.(question)) ?? false;
}
