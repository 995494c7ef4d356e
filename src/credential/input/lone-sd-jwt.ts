import { jwtPresentation } from './containers/presentation.ts';

const SD_JWT = /^eyJ[\w-]{16,}\.[\w-]+\.[\w-]+~[\w~-]*(\.[\w-]+\.[\w-]+)?$/;

/** True for one SD-JWT and nothing else, which splitting would give back as it is. */
export function isLoneSdJwt(text: string): boolean {
  return SD_JWT.test(text) && jwtPresentation.unwrap(text) === undefined;
}
