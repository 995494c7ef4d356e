// All that is loaded when the first SD-JWT is met.

export { disclose } from './disclose.ts';
export { examineSdJwt } from './examine.ts';
export { bindKey } from './key-binding.ts';
