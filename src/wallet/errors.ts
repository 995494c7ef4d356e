import { CodedError } from '../base/errors.ts';

const MESSAGES = {
  locked: 'The wallet is locked. Unlock it to go on.',
  'wrong-passphrase': 'That is not the wallet’s passphrase.',
  'newer-version':
    'This wallet was written by a newer version of the extension. Update the extension to open it; nothing was changed.',
  'damaged-header':
    'The record that holds the wallet’s key is damaged, and so are its copies. Nothing was changed. Restore a backup in a new browser profile.',
  'cannot-rebuild':
    'The browser cannot open the wallet’s database, most likely because the disk is full. The wallet has a second copy to rebuild it from. Free some space, then restart the browser.',
  'disk-full':
    'The disk is full, so this was not saved. What was saved before is safe. Free some space and try again.',
  'write-failed':
    'The browser could not write to its storage, so this was not saved. The disk may be full or failing. What was saved before is safe.',
  'index-incomplete':
    'The wallet’s list is not complete, because its rebuilding was cancelled. Nothing was lost. Open the Library and choose Finish rebuilding.',
  'not-held': 'The wallet no longer holds this credential.',
  'no-such-collection': 'The wallet has no collection of that name.',
  'no-such-key': 'The wallet does not hold that signing key.',
  'key-retired': 'That key is retired, and signs no more. Choose another.',
  'choose-key': 'The wallet has several signing keys. Choose the one that is to sign.',
  'bad-key-name': 'Give the key a name of at most 100 characters.',
  'offer-not-open': 'This offer has been completed or discarded.',
  'not-waiting': 'This credential has been saved or discarded already.',
  'nothing-to-save': 'What the issuer sent cannot be read as a credential, so it was not saved.',
  'undo-expired': 'That deletion can no longer be undone.',
};

export class WalletError extends CodedError<keyof typeof MESSAGES> {
  constructor(code: keyof typeof MESSAGES, options?: ErrorOptions) {
    super(code, MESSAGES[code], options);
  }
}
