// Of the formats that are read, this is the one that is also written.
export {
  signAttestation,
  type SignedAttestation,
  type SigningKey,
  type Statement,
} from './formats/authattr/sign.ts';
