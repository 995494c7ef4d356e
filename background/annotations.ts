import {
  addLabel,
  annotationsOf,
  listLabels,
  removeLabel,
  setNote,
} from '../src/wallet/annotations.ts';
import type { Annotation, Label } from '../src/wallet/model.ts';
import { openWallet } from './session.ts';

interface Labelling {
  keys: string[];
  label: string;
}

export const annotationHandlers = {
  async annotations({ keys }: { keys: string[] }): Promise<[string, Annotation][]> {
    return [...(await annotationsOf(await openWallet(), keys))];
  },

  async labels(): Promise<Label[]> {
    return listLabels(await openWallet());
  },

  async addLabel({ keys, label }: Labelling): Promise<void> {
    await addLabel(await openWallet(), keys, label);
  },

  async removeLabel({ keys, label }: Labelling): Promise<void> {
    await removeLabel(await openWallet(), keys, label);
  },

  async setNote({ key, note }: { key: string; note: string }): Promise<void> {
    await setNote(await openWallet(), key, note);
  },
};
