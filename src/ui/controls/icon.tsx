import type { JSX } from 'preact';

const CIRCLE = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z';
const SHEET = 'M14 3H7a2 2 0 0 0-2 2v14a2 2 0 0 0 2 2h10a2 2 0 0 0 2-2V8zM14 3v5h5';
const TRAY = 'M4 15v3a2 2 0 0 0 2 2h12a2 2 0 0 0 2-2v-3';

/** Strokes on a grid of 24. */
const PATHS = {
  back: 'M15 6l-6 6 6 6',
  braces:
    'M9 4C7 4 7 5 7 7v2c0 2-1 3-3 3 2 0 3 1 3 3v2c0 2 0 3 2 3M15 4c2 0 2 1 2 3v2c0 2 1 3 3 3-2 0-3 1-3 3v2c0 2 0 3-2 3',
  branch: 'M3 10h5v4H3zM16 4h5v4h-5zM16 16h5v4h-5zM8 12h4M16 6h-4v12h4',
  clock: `${CIRCLE}M12 7v5l3 2`,
  close: 'M6 6l12 12M18 6L6 18',
  copy: 'M10 9h9a1 1 0 0 1 1 1v9a1 1 0 0 1-1 1h-9a1 1 0 0 1-1-1v-9a1 1 0 0 1 1-1zM5 15a1 1 0 0 1-1-1V5a1 1 0 0 1 1-1h9a1 1 0 0 1 1 1',
  download: `${TRAY}M12 4v11M8 11l4 4 4-4`,
  equal: 'M5 9h14M5 15h14',
  expand: 'M14 4h6v6M20 4l-9 9M18 14v4a2 2 0 0 1-2 2H6a2 2 0 0 1-2-2V8a2 2 0 0 1 2-2h4',
  eye: 'M2 12s4-7 10-7 10 7 10 7-4 7-10 7S2 12 2 12zM12 9a3 3 0 1 0 0 6 3 3 0 0 0 0-6z',
  fail: `${CIRCLE}M9 9l6 6M15 9l-6 6`,
  file: SHEET,
  fileCheck: `${SHEET}M9 14l2 2 4-4`,
  filter: 'M4 7h16M7 12h10M10 17h4',
  forward: 'M9 6l6 6-6 6',
  globe: `${CIRCLE}M3 12h18M12 3c4 4 4 14 0 18M12 3c-4 4-4 14 0 18`,
  info: `${CIRCLE}M12 11v5M12 8v.1`,
  key: 'M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM11.3 12.2L20 3.5M16 7.5l3 3',
  library: 'M4 4h16v4H4zM5 8v11a1 1 0 0 0 1 1h12a1 1 0 0 0 1-1V8M10 12h4',
  lock: 'M6 11h12a1 1 0 0 1 1 1v7a1 1 0 0 1-1 1H6a1 1 0 0 1-1-1v-7a1 1 0 0 1 1-1zM8 11V8a4 4 0 0 1 8 0v3',
  none: `${CIRCLE}M8 12h8`,
  pass: `${CIRCLE}M8 12.5l3 3 5-6`,
  pen: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3M13 20h7',
  person: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM5 20c1-4 4-5 7-5s6 1 7 5',
  plug: 'M9 3v5M15 3v5M6 8h12v3a6 6 0 0 1-12 0zM12 17v4',
  search: 'M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM16 16l4 4',
  server: 'M4 5h16v6H4zM4 13h16v6H4zM8 8v.1M8 16v.1',
  share: 'M14 5l7 7-7 7v-4c-5 0-8 1-11 5 1-6 4-10 11-11z',
  sliders:
    'M4 7h8M16 7h4M4 17h4M12 17h8M14 5a2 2 0 1 0 0 4 2 2 0 0 0 0-4zM10 15a2 2 0 1 0 0 4 2 2 0 0 0 0-4z',
  spark:
    'M11 4c.6 4.5 2.5 6.4 7 7-4.5.6-6.4 2.5-7 7-.6-4.5-2.5-6.4-7-7 4.5-.6 6.4-2.5 7-7zM19 17v4M17 19h4',
  tag: 'M4 4h7l9 9-7 7-9-9zM8.5 8.5v.1',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5',
  unequal: 'M5 9h14M5 15h14M16 4L8 20',
  unknown: `${CIRCLE}M9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 .9-1 1.7M12 16.5v.1`,
  upload: `${TRAY}M12 15V4M8 8l4-4 4 4`,
  warning: 'M12 4L2.5 20h19zM12 10v4M12 17v.1',
};

export type IconName = keyof typeof PATHS;

/** Always beside text, or inside a control that has a name. */
export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
