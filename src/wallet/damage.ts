import type { Damage } from './model.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** The damage that the user has not yet been told of. */
export function unseenDamage(wallet: Wallet): Promise<Damage[]> {
  return transaction(wallet, async () =>
    [...(await allDamage(wallet)).values()].filter(({ dismissed }) => !dismissed),
  );
}

export function dismissDamage(wallet: Wallet): Promise<void> {
  return transaction(wallet, async () => {
    await wallet.damage.put(
      Array.from(await allDamage(wallet), ([key, damage]) => [key, { ...damage, dismissed: true }]),
    );
  });
}

/** An incident needs no write in order to be told, since the disk may still be full. */
async function allDamage({ damage, incident }: Wallet): Promise<Map<string, Damage>> {
  const whole: [string, Damage][] = incident ? [[`store/${incident.at}`, incident]] : [];
  return new Map([...whole, ...(await damage.all())]);
}
