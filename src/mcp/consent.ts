// Asks the agent's user a yes-or-no question, through the client.
import {
  CLIENT_CAPABILITIES_META_KEY,
  type ClientCapabilities,
  type InputRequiredResult,
  inputRequired,
  inputResponse,
  type McpServer,
  type ServerContext,
} from '@modelcontextprotocol/server';

export interface UserConsent {
  /**
   * False where the client cannot ask. To ask, it throws: the call ends with the question, and is made again with the
   * answer. So a tool asks before it changes anything.
   */
  userDeclines(question: string): boolean;
}

export class Unanswered extends Error {
  constructor(readonly result: InputRequiredResult) {
    super('the user has not answered yet');
  }
}

export function consentFor({ server }: McpServer, request: ServerContext['mcpReq']): UserConsent {
  return {
    userDeclines(message) {
      // Older revisions of the protocol declare these once, and newer ones with each request.
      const declared = (request.envelope as Record<string, ClientCapabilities>)?.[CLIENT_CAPABILITIES_META_KEY];
      const { elicitation } = declared ?? server.getClientCapabilities() ?? {};
      // An empty object means forms.
      if (!elicitation || (elicitation.url && !elicitation.form)) return false;
      // Answers are keyed by the question's text, so that consent for one list of drafts does not cover another.
      const answer = inputResponse(request.inputResponses, message);
      if (answer.kind === 'elicit') return answer.action !== 'accept';
      const question = inputRequired.elicit({ message, requestedSchema: { type: 'object', properties: {} } });
      throw new Unanswered(inputRequired({ inputRequests: { [message]: question } }));
    },
  };
}
