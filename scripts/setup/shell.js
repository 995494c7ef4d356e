import { spawnSync } from 'node:child_process';

/** Runs a command in the user's sight, and throws if it fails. */
export function run(command, { cwd } = {}) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit', env, cwd });
  if (status !== 0) throw new Error(`This command failed: ${command}`);
}
