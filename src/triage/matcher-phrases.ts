// A fixture's failure reaches triage only as the text of an error. The fixtures write these phrases, and triage looks
// for the same constants, so that rewording a message cannot silently change a diagnosis.

export const PHRASES = {
  misused: 'was misused:',
  usage: 'Call it as:',
  preflightFailed: 'Preflight failed:',
  notInstalled: 'which is not installed.',
  cannotListen: 'webhooks cannot listen:',
  lacksVariable: 'cannot sign in: the environment variable',
  lacksStateFile: 'cannot sign in: there is no',
  walletRejected: 'rejected what the app asked for',
  blankPage: 'The page is still blank: open something before this check.',
  neverShowed: 'did not show',
  neverWent: 'did not go',
  turnAway: 'turn away',
  andIt: 'and it',
  opens: 'opens',
} as const;
