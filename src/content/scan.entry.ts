import { Scanner } from './scanner.ts';

globalThis.scanner ??= new Scanner();
