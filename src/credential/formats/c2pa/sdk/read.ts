import init, { WasmReader } from '@contentauth/c2pa-wasm';
import { messageOf } from '../../../../base/errors.ts';
import { loadWasm } from './platform.ts';
import type { FullManifest, Reading, Summary } from './report.ts';
import { settingsFor } from './settings.ts';

export const STORE_TYPE = 'application/c2pa';

let started: Promise<unknown> | undefined;

/** Compiles the SDK, once. After a failure the next call tries again. */
export function startSdk(): Promise<unknown> {
  return (started ??= init({ module_or_path: loadWasm() }).catch((error: unknown) => {
    started = undefined;
    throw error;
  }));
}

async function readWith(open: () => Promise<WasmReader>): Promise<Reading> {
  await startSdk();
  let reader: WasmReader | undefined;
  try {
    reader = await open();
    const { manifests } = JSON.parse(reader.crJson()) as { manifests: FullManifest[] };
    return { report: { summary: JSON.parse(reader.json()) as Summary, manifests } };
  } catch (error) {
    return { failure: messageOf(error) };
  } finally {
    reader?.free();
  }
}

export function readBytes(
  type: string,
  bytes: Uint8Array,
  settings = settingsFor(),
): Promise<Reading> {
  return readWith(() => WasmReader.fromBytes(type, bytes, settings));
}

/** Reads through `FileReaderSync`, a part at a time, and blocks its thread until it has done. */
export function readSlices(type: string, file: Blob): Promise<Reading> {
  return readWith(() => WasmReader.fromBlob(type, file, settingsFor()));
}

/** The bytes of a store's resource, such as a thumbnail. */
export async function readResource(store: Uint8Array, identifier: string): Promise<Uint8Array> {
  await startSdk();
  const reader = await WasmReader.fromBytes(STORE_TYPE, store, settingsFor());
  try {
    return reader.resourceToBytes(identifier);
  } finally {
    reader.free();
  }
}
