import browser from 'webextension-polyfill';
import type { Messages } from './messages.ts';

type Stem<Key> = Key extends `${infer Name}_${Intl.LDMLPluralRule}` ? Name : Key;
type KeysOf<Area> = Area extends unknown ? keyof Area : never;
export type TextKey = Stem<KeysOf<Messages[number]>>;
type PluralKey = Exclude<TextKey, KeysOf<Messages[number]>>;

/** Only a text with plural forms takes a `count`: any other would not be found. */
type Values<Key> = Record<string, string | number> &
  (Key extends PluralKey ? unknown : { count?: never });

/** The interface's text, with `{name}` filled in. A `count` also chooses the plural form. */
export function t<Key extends TextKey>(key: Key, values?: Values<Key>): string {
  const count = values?.count;
  const template =
    typeof count === 'number'
      ? templateOf(`${key}_${pluralForm(count)}`) || templateOf(`${key}_other`)
      : templateOf(key);
  return template.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = values?.[name];
    return typeof value === 'number' ? value.toLocaleString() : (value ?? placeholder);
  });
}

const templates = new Map<string, string>();

/** Asking the browser is slow enough to show when a list is drawn. */
function templateOf(key: string): string {
  const template = templates.get(key) ?? browser.i18n.getMessage(key);
  templates.set(key, template);
  return template;
}

/** The language that the text is in, which may not be the browser's. */
export function textLanguage(): string {
  return browser.i18n.getMessage('language');
}

let pluralRules: Intl.PluralRules | undefined;

function pluralForm(count: number): Intl.LDMLPluralRule {
  pluralRules ??= new Intl.PluralRules(textLanguage());
  return pluralRules.select(count);
}
