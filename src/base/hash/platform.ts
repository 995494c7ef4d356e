// The extension's build puts `platform.extension.ts` in the place of this file.
export { hashHere as hashLarge } from './here.ts';
