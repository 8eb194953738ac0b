// Loads, at their first use and without waiting, the codecs that work on whole blocks.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const requirePackage = createRequire(import.meta.url);

export interface Lz4 {
  compress(bytes: Uint8Array): Uint8Array;
  compressBound(length: number): number;
  /** Gives the end of the output, or 0 if it found nothing to compress. */
  compressBlock(source: Uint8Array, target: Uint8Array, start: number, length: number, table: Uint32Array): number;
  /** Gives the end of the output, which may be past that of `target`. */
  decompressBlock(source: Uint8Array, target: Uint8Array, start: number, length: number, targetStart: number): number;
}

export function loadLz4(): Lz4 {
  return requirePackage('lz4js') as Lz4;
}

/** The reference library, compiled to WebAssembly. */
export interface ZstdModule {
  readonly HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(address: number): void;
  _ZSTD_isError(result: number): number;
  _ZSTD_compressBound(size: number): number;
  _ZSTD_compress(target: number, capacity: number, source: number, size: number, level: number): number;
  _ZSTD_decompress(target: number, capacity: number, source: number, size: number): number;
}

interface Unstarted {
  calledRun?: boolean;
  instantiateWasm(imports: object, receive: (instance: object) => void): void;
  init(): void;
}

/** Node's declarations leave it out. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

let zstd: (ZstdModule & Unstarted) | undefined;

/** The package's own `init` is asynchronous, so the module is started through Emscripten's hook. */
export function loadZstd(): ZstdModule {
  if (zstd) return zstd;
  const folder = dirname(requirePackage.resolve('@bokuweb/zstd-wasm'));
  const module = (requirePackage(join(folder, 'zstd.js')) as { Module: ZstdModule & Unstarted }).Module;
  const code = new WebAssembly.Module(readFileSync(join(folder, 'zstd.wasm')));
  module.instantiateWasm = (imports, receive) => receive(new WebAssembly.Instance(code, imports));
  if (!module.calledRun) module.init();
  return (zstd = module);
}
