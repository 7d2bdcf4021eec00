// Finds out which service a ticket is in, and reads it.
import { ProctorError } from '../../core/system/errors.js';
import { jiraAddress, readJira } from './jira.js';
import { readLinear } from './linear.js';
import type { Ticket } from './ticket.js';

const KEY =
  /^(?:(?<named>jira|linear):|https?:\/\/.*?(?:\/browse\/|\/issue\/|selectedIssue=))?(?<key>[a-z][a-z\d_]*-\d+)(?:[/?#&].*)?$/i;

/** Of a ticket's address only the key is used: a token goes to the service that the environment names. */
export function readTicket(given: string, testField: string | undefined): Promise<Ticket> {
  const { named, key } = KEY.exec(given.trim())?.groups ?? {};
  if (!key)
    throw new ProctorError(`"${given}" is not a ticket.`, 'Give a key such as SHOP-12, or the address of the ticket.');
  const byAddress = /^https?:/i.test(given) ? (given.includes('/issue/') ? 'linear' : 'jira') : undefined;
  const configured = [
    ...(jiraAddress() || process.env.JIRA_API_TOKEN ? ['jira'] : []),
    ...(process.env.LINEAR_API_KEY ? ['linear'] : []),
  ];
  const service = named?.toLowerCase() ?? byAddress ?? (configured.length === 1 ? configured[0] : undefined);
  if (service) return service === 'jira' ? readJira(key.toUpperCase(), testField) : readLinear(key.toUpperCase());
  throw configured.length > 1
    ? new ProctorError(`${key} could be in Jira or in Linear.`, `Write --ticket jira:${key} or --ticket linear:${key}.`)
    : new ProctorError(
        'no ticket service is set up.',
        'For Jira set JIRA_BASE_URL, JIRA_EMAIL and JIRA_API_TOKEN; for Linear set LINEAR_API_KEY.',
      );
}
