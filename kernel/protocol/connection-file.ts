import { getHashes } from 'node:crypto';
import { readFileSync } from 'node:fs';

const CHANNELS = ['shell', 'control', 'stdin', 'iopub', 'hb'] as const;

export type Channel = (typeof CHANNELS)[number];

/** Where a client expects the kernel, and how messages are signed. */
export interface ConnectionInfo {
  readonly endpoints: Readonly<Record<Channel, string>>;
  /** Empty when messages are not signed. */
  readonly key: string;
  readonly hash: string;
}

export function readConnectionFile(path: string): ConnectionInfo {
  const refuse = (reason: string): never => {
    throw new Error(`The connection file ${path} ${reason}`);
  };
  let file: Record<string, unknown> = {};
  try {
    file = { ...JSON.parse(readFileSync(path, 'utf8')) };
  } catch (error) {
    refuse(`cannot be read: ${(error as Error).message}`);
  }
  const { transport = 'tcp', ip, key = '', signature_scheme: scheme = 'hmac-sha256' } = file;
  const hash = String(scheme).replace(/^hmac-/, '');
  if (transport !== 'tcp' && transport !== 'ipc') refuse(`names the transport "${transport}"; use tcp or ipc`);
  if (key !== '' && !getHashes().includes(hash)) refuse(`names an unknown signature scheme, "${scheme}"`);
  if (typeof ip !== 'string') refuse('has no "ip"');

  const endpointOf = (channel: Channel): string => {
    const port = file[`${channel}_port`];
    if (!Number.isInteger(port)) refuse(`has no "${channel}_port"`);
    return transport === 'ipc' ? `ipc://${ip}-${port}` : `tcp://${ip}:${port}`;
  };
  const endpoints = Object.fromEntries(CHANNELS.map((channel) => [channel, endpointOf(channel)]));
  return { endpoints: endpoints as Record<Channel, string>, key: String(key), hash };
}
