import type { Container } from './container.ts';
import { envelopedPresentation, jwtPresentation } from './presentation.ts';
import { zip } from './zip.ts';

/** Everything that credentials come inside. They are asked in this order. */
const CONTAINERS: Container[] = [zip, jwtPresentation, envelopedPresentation];

export const FILE_CONTAINERS = CONTAINERS.filter((container) => 'open' in container);
export const WRAPPERS = CONTAINERS.filter((container) => 'unwrap' in container);
