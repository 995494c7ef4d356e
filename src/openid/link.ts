// The reader lives with the verifier's inputs, which name such a link wherever one is given.
export * from '../credential/input/openid-link.ts';
