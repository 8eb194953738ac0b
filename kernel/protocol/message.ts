export const PROTOCOL_VERSION = '5.5';

/** A client's header is passed back whole, with any fields that are not named here. */
export interface Header {
  readonly msg_id: string;
  readonly msg_type: string;
}

export type Content = Readonly<Record<string, unknown>>;

export interface Request {
  readonly header: Header;
  readonly content: Content;
}

/** One value in several forms, by MIME type. */
export type Bundle = Readonly<Record<string, unknown>> & { readonly 'text/plain': string };

export type StreamName = 'stdout' | 'stderr';
