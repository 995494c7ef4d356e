const UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte'];
const SIZE_ATTRIBUTE = /^(file_?|content_?)?size$/i;

export function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), UNITS.length - 1);
  return (bytes / 1000 ** power).toLocaleString(undefined, {
    style: 'unit',
    unit: UNITS[power],
    unitDisplay: power === 0 ? 'long' : 'short',
    maximumFractionDigits: 1,
  });
}

/** Not rounded, as in "14,026 bytes". */
export function formatBytes(bytes: number): string {
  return bytes.toLocaleString(undefined, { style: 'unit', unit: 'byte', unitDisplay: 'long' });
}

/** Whether a claim's value is a number of bytes. */
export function isSize(attribute: string, value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0 && SIZE_ATTRIBUTE.test(attribute);
}
