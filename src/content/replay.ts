const PLAYERS = [
  'replay-web-page',
  'replay-app-main',
  'wacz-lightbox',
  '#replay_iframe',
  'iframe.archive-iframe',
  'script[src*="/wombat.js"]',
].join();
const REPLAY_PATH = /\/(?:\d{4,17}(?:[a-z]{2}_)?|[a-z]{2}_)\/https?:\//;

/** Whether this document replays an archive or embeds a player. Archived scripts may then act as its origin. */
export function isReplay(): boolean {
  return REPLAY_PATH.test(location.pathname) || document.querySelector(PLAYERS) !== null;
}
