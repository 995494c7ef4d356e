import type { JSX } from 'preact';

interface Props {
  label: string;
  onFiles: (files: File[]) => void;
  multiple?: boolean;
  folder?: boolean;
  primary?: boolean;
  disabled?: boolean;
}

/** A real file input that looks like a button. Use it in a tab: a picker closes Firefox's popup. */
export function FileButton({
  label,
  onFiles,
  multiple,
  folder,
  primary,
  disabled,
}: Props): JSX.Element {
  return (
    <span class={primary ? 'button file-button primary' : 'button file-button'}>
      <span aria-hidden="true">{label}</span>
      <input
        type="file"
        aria-label={label}
        autocomplete="off"
        multiple={multiple}
        disabled={disabled}
        {...(folder && { webkitdirectory: true })}
        onChange={({ currentTarget: input }) => {
          const files = [...(input.files ?? [])];
          // The browser would save a chosen file's path with the tab.
          input.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </span>
  );
}
