import { useEffect, useRef, useState, type ReactNode } from 'react';

interface Props {
  label: string;
  className: string;
  /** One element. */
  children: ReactNode;
}

/** A box that is a stop for the Tab key while its content overflows, so that the arrow keys can scroll it. */
export function Scroller({ label, className, children }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const [overflows, setOverflows] = useState(false);
  const [continues, setContinues] = useState(false);

  function measure() {
    const box = element.current;
    if (!box) return;
    setOverflows(box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight);
    setContinues(box.scrollWidth - box.scrollLeft > box.clientWidth + 1);
  }

  useEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(element.current!);
    observer.observe(element.current!.firstElementChild!);
    return () => observer.disconnect();
  }, []);

  return (
    <div className={continues ? 'scroller continues' : 'scroller'}>
      <div
        ref={element}
        className={className}
        onScroll={measure}
        {...(overflows && { tabIndex: 0, role: 'group', 'aria-label': label })}
      >
        {children}
      </div>
    </div>
  );
}
