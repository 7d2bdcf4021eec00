// Shows one of several panels, given as { label: content }.
import { useId, useState } from 'react';

export function Tabs({ label, panels }) {
  const names = Object.keys(panels);
  const [selected, select] = useState(0);
  const id = useId();
  return (
    <div>
      <div role="tablist" aria-label={label}>
        {names.map((name, index) => (
          <button
            key={name}
            id={`${id}-${index}`}
            type="button"
            role="tab"
            aria-selected={index === selected}
            onClick={() => select(index)}
          >
            {name}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-labelledby={`${id}-${selected}`}>
        {panels[names[selected]]}
      </div>
    </div>
  );
}
