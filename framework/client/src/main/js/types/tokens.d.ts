import type { Page, PageRequest } from "./pages.js";
import type * as shapes from "./shapes.js";

/**
 * A service token, without its secret. Times are ISO 8601, and `expires` is null if it lasts until
 * it is revoked.
 */
export interface ServiceToken extends shapes.ServiceToken {}

export interface CreatedServiceToken {
  /** The secret, which the host never shows again. Not enumerable. */
  readonly token: string;
  description: ServiceToken;
}

export interface Ticket extends shapes.Ticket {
  /** The secret, for `logInWithTicket`. Not enumerable. */
  readonly ticket: string;
}

export interface Tokens {
  /** Creates a token with the rights of a user who holds no more than the caller. */
  createServiceToken(
    userId: string,
    label: string,
    expires?: Date | string | null,
  ): Promise<CreatedServiceToken>;
  /** The unexpired tokens of one user, or of all, oldest first. */
  getServiceTokens(userId?: string | null, page?: PageRequest): Promise<Page<ServiceToken>>;
  revokeServiceToken(id: string): Promise<void>;
  /** A ticket that logs the user in once, within 60 seconds. Only a service token gets one. */
  issueTicket(userId: string): Promise<Ticket>;
  issueTicketByName(userName: string): Promise<Ticket>;
}
