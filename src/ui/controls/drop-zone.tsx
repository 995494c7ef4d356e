import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';

/** A marked area that takes what is dropped on it. Put a `FileButton` in it, for keyboards. */
export function DropZone(props: {
  onDrop: (data: DataTransfer) => void;
  children: ComponentChildren;
}): JSX.Element {
  const [hovering, setHovering] = useState(false);
  return (
    <div
      class={hovering ? 'drop-zone hovering' : 'drop-zone'}
      onDragOver={(event) => {
        event.preventDefault();
        setHovering(true);
      }}
      onDragLeave={() => setHovering(false)}
      onDrop={(event) => {
        event.preventDefault();
        setHovering(false);
        if (event.dataTransfer) props.onDrop(event.dataTransfer);
      }}
    >
      {props.children}
    </div>
  );
}
